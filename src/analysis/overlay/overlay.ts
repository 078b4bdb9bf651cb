import { requireSameCrs } from "../../crs/compare.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { concatGeometries, takeGeometries } from "../../geometry/rows.js";
import { type Pairs, positionsWhere, sortByLeft, swapSides } from "../../ops/index/pairs.js";
import { queryPairs } from "../../ops/index/query.js";
import { range } from "../../support/arrays.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type Column, GeoColumn } from "../../table/columns/index.js";
import { gatherInts } from "../../table/columns/gather.js";
import { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import { suffixedNames } from "../column-names.js";
import { DIMENSION_NAMES, dimensionsIn, keepDimension } from "../parts.js";
import { takeWith } from "../take.js";
import { withoutSlivers, withValidPolygons } from "./cleaning.js";
import { intersectLayers } from "./intersect.js";
import { subtractLayer } from "./subtract.js";

/** Which pieces an overlay keeps. */
export type OverlayMode = "intersection" | "union" | "identity" | "symmetric_difference" | "difference";

export interface OverlayPlan {
  readonly how: OverlayMode;
  /** When left out, these two are done and reported. */
  readonly keepsType?: boolean;
  readonly repairs?: boolean;
  readonly gridSize?: number;
  readonly sliverWidth?: number;
}

/** Geometries, and for each layer so far the row that each lies in, or -1. */
interface Pieces {
  readonly store: GeometryColumn;
  readonly rows: readonly Int32Array[];
}

export function overlayTables(tables: readonly Table[], plan: OverlayPlan): Table {
  const crs = tables
    .map((table) => table.geometry().crs)
    .reduce((known, next) => requireSameCrs("overlay", known, next));
  const dimension = plan.keepsType === false ? undefined : soleDimension(tables[0].geometry().store);
  const layers = tables.map((table, i) =>
    withValidPolygons(table.geometry().store, `overlay: layer ${i + 1}`, plan.repairs),
  );
  let dropped = 0;
  const tidy = (pieces: Pieces): Pieces => {
    if (plan.keepsType === false) return pieces;
    const { store, droppedParts } =
      dimension === undefined
        ? { store: pieces.store, droppedParts: 0 }
        : keepDimension(pieces.store, dimension);
    dropped += droppedParts;
    return keepPieces(pieces, store, (row) => !store.isMissing(row));
  };

  let pieces: Pieces = { store: layers[0], rows: [range(0, layers[0].size)] };
  if (plan.how === "symmetric_difference") pieces = tidy(unsharedPieces(layers, plan.gridSize));
  else for (const layer of layers.slice(1)) pieces = tidy(addLayer(pieces, layer, plan));
  if (dropped > 0 && plan.keepsType === undefined) {
    warn(
      `overlay dropped ${plural(dropped, "piece")} of another kind than the first layer's ${DIMENSION_NAMES[dimension as number]}. ` +
        "Pass keep_geom_type: false to keep such pieces, or true to drop them without this warning.",
    );
  }
  if (plan.sliverWidth !== undefined) {
    const { store: before } = pieces;
    const store = withoutSlivers(before, plan.sliverWidth);
    pieces = keepPieces(pieces, store, (row) => !store.isMissing(row) || before.isMissing(row));
  }
  return tableOfPieces(
    plan.how === "difference" ? tables.slice(0, 1) : tables,
    pieces.rows,
    new GeoColumn(pieces.store, crs),
  );
}

function soleDimension(store: GeometryColumn): number | undefined {
  const dimensions = dimensionsIn(store);
  if (dimensions.length <= 1) return dimensions[0];
  throw new GeonoteError(
    `overlay: the first layer mixes ${dimensions.map((dimension) => DIMENSION_NAMES[dimension]).join(" and ")}, so it has no one ` +
      "kind of geometry to keep. Filter it by geom_type first, or pass keep_geom_type: false.",
  );
}

function keepPieces({ rows }: Pieces, store: GeometryColumn, keeps: (piece: number) => boolean): Pieces {
  const kept = positionsWhere(store.size, keeps);
  if (kept.length === store.size) return { store, rows };
  return {
    store: takeGeometries(store, kept),
    rows: rows.map((layerRows) => gatherInts(layerRows, kept, -1)),
  };
}

function addLayer(pieces: Pieces, layer: GeometryColumn, { how, gridSize }: OverlayPlan): Pieces {
  const from = (store: GeometryColumn, own: Int32Array, added: Int32Array): Pieces => ({
    store,
    rows: [...pieces.rows.map((rows) => gatherInts(rows, own, -1)), added],
  });
  const groups: Pieces[] = [];
  const shared = how === "difference" ? null : intersectLayers(pieces.store, layer, gridSize);
  if (shared !== null) groups.push(from(shared.store, shared.left, shared.right));
  if (how === "intersection") return groups[0];

  const meetings: Pairs = shared ?? queryPairs(pieces.store, layer, "intersects");
  const own = subtractLayer(pieces.store, layer, meetings, gridSize);
  groups.push(from(own.store, own.rows, absent(own.rows.length)));
  if (how === "union") {
    const added = subtractLayer(layer, pieces.store, sortByLeft(swapSides(meetings), layer.size), gridSize);
    groups.push(from(added.store, absent(added.rows.length), added.rows));
  }
  return concatPieces(groups);
}

/** What is in one layer and in no other. */
function unsharedPieces(layers: readonly GeometryColumn[], gridSize?: number): Pieces {
  return concatPieces(
    layers.map((layer, own) => {
      const others = concatGeometries(layers.filter((_, i) => i !== own));
      const { store, rows } = subtractLayer(layer, others, queryPairs(layer, others, "intersects"), gridSize);
      return { store, rows: layers.map((_, i) => (i === own ? rows : absent(rows.length))) };
    }),
  );
}

function absent(size: number): Int32Array {
  return new Int32Array(size).fill(-1);
}

function concatPieces(groups: readonly Pieces[]): Pieces {
  const store = concatGeometries(groups.map((group) => group.store));
  const rows = groups[0].rows.map(() => new Int32Array(store.size));
  let at = 0;
  for (const group of groups) {
    group.rows.forEach((layerRows, layer) => rows[layer].set(layerRows, at));
    at += group.store.size;
  }
  return { store, rows };
}

function tableOfPieces(tables: readonly Table[], rows: readonly Int32Array[], geometry: GeoColumn): Table {
  const index = RowIndex.range(geometry.size);
  if (tables.length === 1)
    return takeWith(tables[0], rows[0], tables[0].geometryName as string, geometry).withIndex(index);
  const names = tables.map((table) => table.names.filter((name) => name !== table.geometryName));
  const newNames = suffixedNames(
    names,
    tables.map((_, i) => String(i + 1)),
    ["geometry"],
  );
  const columns = tables.flatMap((table, i) =>
    names[i].map((name, j): [string, Column] => [newNames[i][j], table.column(name).take(rows[i])]),
  );
  return new Table([...columns, ["geometry", geometry]], { index, geometry: "geometry" });
}
