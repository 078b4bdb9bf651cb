import type { Column, GeoColumn } from "../table/columns/index.js";
import type { Labelled, Table } from "../table/table.js";
import type { DataFrame } from "./data-frame.js";
import type { GeoDataFrame } from "./geo-data-frame.js";
import type { GeoSeries } from "./geo-series.js";
import type { Series } from "./series.js";

// Symbols keep the data out of a notebook's completion list.
export const TABLE: unique symbol = Symbol("table");
export const LABELLED: unique symbol = Symbol("labelled");

/** The base of a frame, and of every group of methods that frames take. */
export abstract class FrameBase {
  /** @internal */
  declare [TABLE]: Table;
}

/** The base of a series, and of every group of methods that series take. */
export abstract class SeriesBase {
  /** @internal */
  declare [LABELLED]: Labelled;
}

type Class = { prototype: object };
type ClassName = "Series" | "GeoSeries" | "DataFrame" | "GeoDataFrame";

// Methods return these classes, which import the methods: the registry is what avoids a cycle.
const classes = {} as Record<ClassName, Class>;

export function registerClass(name: ClassName, apiClass: Class): void {
  classes[name] = apiClass;
}

/** Copies the methods of each group on to a class. An interface of the class's name declares them. */
export function addMethods(target: Class, groups: readonly Class[]): void {
  for (const { prototype } of groups) {
    for (const key of Reflect.ownKeys(prototype)) {
      if (key === "constructor") continue;
      if (Object.hasOwn(target.prototype, key))
        throw new Error(`The method ${String(key)} is defined twice.`);
      Object.defineProperty(target.prototype, key, Object.getOwnPropertyDescriptor(prototype, key) as object);
    }
  }
}

/** A `GeoSeries` for a geometry column, a `Series` for any other. */
export function wrapSeries(data: Labelled<GeoColumn>): GeoSeries;
export function wrapSeries(data: Labelled<Column>): Series;
export function wrapSeries(data: Labelled): Series {
  const series = Object.create(classes[data.column.dtype === "geometry" ? "GeoSeries" : "Series"].prototype);
  series[LABELLED] = data;
  return series;
}

/** A `GeoDataFrame`, whose spatial methods explain themselves if the table has no active geometry. */
export function wrapGeoFrame(table: Table): GeoDataFrame {
  const frame = Object.create(classes.GeoDataFrame.prototype);
  frame[TABLE] = table;
  return frame;
}

/** A `GeoDataFrame` if the table has an active geometry, otherwise a `DataFrame`. */
export function wrapFrame(table: Table): DataFrame {
  if (table.geometryName !== null) return wrapGeoFrame(table);
  const frame = Object.create(classes.DataFrame.prototype);
  frame[TABLE] = table;
  return frame;
}
