import { reprojectForDisplay } from "../../crs/for-display.js";
import { addLayers, drawingCrs, facetsOf, mapSettings, nextColor } from "../../display/plot/compose.js";
import type { Target } from "../../display/plot/model.js";
import { MAP_RULES, type MapOptions, SHAPE_RULES, type ShapeOptions } from "../../display/plot/options.js";
import { shapeLayer, type ShapeSource } from "../../display/plot/shape-layer.js";
import type { RowValues } from "../../display/style/options.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError } from "../../support/errors.js";
import type { Rules } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import type { Table } from "../../table/table.js";
import type { Axes } from "./figure.js";
import { colorSource, namedColumn, rowValues } from "./row-values.js";
import { type AxesOption, drawOn } from "./target.js";

/** The options of a map. */
export interface PlotOptions extends ShapeOptions, MapOptions, AxesOption {
  /** "geo", a map, is the default for geometries. */
  kind?: "geo";
  /** Draws a panel for each value of this column. They share their extent, their colours and one legend. */
  facet?: string | RowValues;
  /** How many facets stand side by side. */
  ncols?: number;
}

const RULES: Rules<Omit<PlotOptions, "ax">> = {
  ...SHAPE_RULES,
  ...MAP_RULES,
  kind: ["geo"],
  facet: "any",
  ncols: "count",
};

export function shapeSource(
  call: string,
  table: Table,
  store: GeometryColumn,
  target: Target,
  options: ShapeOptions,
): ShapeSource {
  return {
    store,
    name: table.geometryName === "geometry" ? null : table.geometryName,
    colors: { ...colorSource(call, table, options), fallback: nextColor(target) },
    hasColumn: (name) => namedColumn(table, name) !== undefined,
    valuesOf: (option, what) => rowValues(table, option, what),
  };
}

export function plotMap(table: Table, given: PlotOptions): Axes {
  const call = "plot";
  const geometries = table.geometry();
  return drawOn(call, given, RULES, (target, options) => {
    const { facet, ncols, ax } = options;
    if (facet == null && ncols !== undefined)
      throw new GeonoteError(`${call}: ncols needs facets, as in { facet: "year" }.`);
    if (facet != null && ax) {
      throw new GeonoteError(
        `${call}: facet makes a figure of its own, so it cannot go with ax. Plot the facets first, then add the other layers; zorder: 0 puts one underneath.`,
      );
    }
    const crs = drawingCrs(call, target, geometries.crs);
    const settings = mapSettings(call, options, crs);
    const store =
      crs && geometries.crs ? reprojectForDisplay(geometries.store, geometries.crs, crs) : geometries.store;
    const layer = shapeLayer(call, shapeSource(call, table, store, target, options), options);
    if (store.vertexCount === 0) warn(`${call}: there are no geometries to draw.`);
    if (facet == null) return addLayers(call, target, [layer], options, settings);

    const facets = facetsOf(call, layer, rowValues(table, facet, `${call}: facet`).column, ncols);
    addLayers(call, facets.target, [], options, settings);
    facets.parts.forEach((part, i) => facets.target.panels[i].layers.push(part));
    return facets.target;
  });
}
