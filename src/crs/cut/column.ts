import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import {
  COLLECTION,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  POINT,
  POLYGON,
  singleType,
} from "../../geometry/types.js";
import { fromLonLat, wrapped } from "../frame.js";
import type { Plan } from "../plan.js";
import { Cutter, STEP_DEGREES } from "./cutter.js";
import { densified, type Path, pathsOfPart } from "./paths.js";
import { Cap, SLACK } from "./regions.js";

/** The pieces that a part becomes, each a list of paths. */
type Rewrite = (type: number, paths: Path[]) => Path[][];

const FEWEST_VERTICES: Readonly<Record<number, number>> = {
  [POINT]: 1,
  [LINE_STRING]: 2,
  [LINEAR_RING]: 2,
  [POLYGON]: 4,
};

function addPieces(builder: GeometryBuilder, type: number, dims: number, pieces: readonly Path[][]): void {
  const single = type === LINEAR_RING && pieces.length > 1 ? LINE_STRING : singleType(type);
  const written = isMulti(type) || pieces.length > 1 ? single + 3 : single;
  builder.begin(written, dims);
  for (const paths of pieces) {
    for (const path of paths) {
      for (const vertex of path) builder.vertexZM(vertex[0], vertex[1], vertex[2], vertex[3]);
      builder.endRing();
    }
    if (isMulti(written)) builder.endPart();
  }
  builder.end();
}

/** Adds a row with each of its parts rewritten. A collection comes out with one member for each part. */
function addRewritten(builder: GeometryBuilder, store: GeometryColumn, row: number, rewrite: Rewrite): void {
  const [type, dims] = [store.types[row], store.dimsOf(row)];
  const members: [type: number, pieces: Path[][]][] = [];
  for (let part = store.rowOffsets[row]; part < store.rowOffsets[row + 1]; part++) {
    const [partType, paths] = [store.partType(row, part), pathsOfPart(store, part)];
    const isWhole = (path: Path): boolean => path.length >= FEWEST_VERTICES[partType];
    const pieces = (paths.length === 0 ? [] : rewrite(partType, paths))
      .filter(([first]) => isWhole(first))
      .map((piece) => piece.filter(isWhole));
    const isOpened =
      partType === LINEAR_RING && pieces.some(([path]) => String(path[0]) !== String(path.at(-1)));
    members.push([isOpened ? LINE_STRING : partType, pieces]);
  }
  if (type !== COLLECTION) {
    return addPieces(
      builder,
      isMulti(type) ? type : members[0][0],
      dims,
      members.flatMap(([, pieces]) => pieces),
    );
  }
  builder.begin(COLLECTION, dims);
  for (const [partType, pieces] of members) if (pieces.length > 0) addPieces(builder, partType, dims, pieces);
  builder.end();
}

/** `kept`, with the given rows replaced by those of `store`, rewritten. */
function withRewritten(
  kept: GeometryColumn,
  store: GeometryColumn,
  rows: readonly number[],
  rewrite: Rewrite,
): GeometryColumn {
  if (rows.length === 0) return kept;
  const builder = new GeometryBuilder(store.size, store.vertexCount);
  for (let row = 0, next = 0; row < store.size; row++) {
    if (row === rows[next]) addRewritten(builder, store, rows[next++], rewrite);
    else builder.addRow(kept, row);
  }
  return builder.finish();
}

/** The rows that have a ring for which `test` is true. It is given the ring's range in an array of x, y. */
export function rowsWhere(store: GeometryColumn, test: (start: number, end: number) => boolean): number[] {
  const { rowOffsets, partOffsets, ringOffsets } = store;
  const rows = [];
  for (let row = 0; row < store.size; row++) {
    for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
      if (!test(ringOffsets[ring] * 2, ringOffsets[ring + 1] * 2)) continue;
      rows.push(row);
      break;
    }
  }
  return rows;
}

/** The column with no edge longer than `step`. */
export function densifyColumn(store: GeometryColumn, step: number): GeometryColumn {
  const { xy } = store;
  const rows = rowsWhere(store, (start, end) => {
    for (let i = start + 2; i < end; i += 2)
      if ((xy[i] - xy[i - 2]) ** 2 + (xy[i + 1] - xy[i - 1]) ** 2 > step * step) return true;
    return false;
  });
  return withRewritten(store, store, rows, (_, paths) => [paths.map((path) => densified(path, step))]);
}

export interface CutStyle {
  /** In longitude and latitude, an edge wider than this many degrees is taken to cross the antimeridian. */
  readonly longest: number;
  /** Whether a geographic target keeps longitudes beyond 180 that cause no jump. */
  readonly keepsLongitudes: boolean;
}

/**
 * The column in the plan's target, cut and densified, and the rows of which nothing is left although they are
 * not just out of sight. `lonLat` holds the vertices on the target's datum. Most rows need no more than moving.
 */
export function cutColumn(
  store: GeometryColumn,
  lonLat: Float64Array,
  plan: Plan,
  style: CutStyle,
): { store: GeometryColumn; lost: number[] } {
  const { source, target } = plan;
  const cutter = new Cutter(plan, style.longest);
  const isAngular = target.shape === null;
  const step = isAngular && source.shape === null ? 180 : STEP_DEGREES;
  const [first] = cutter.regions;
  const rows = rowsWhere(store, (start, end) => {
    let region = first;
    let [before, south, north] = [NaN, 90, -90];
    for (let i = start; i < end; i += 2) {
      const lon = isAngular ? lonLat[i] - target.centre : wrapped(lonLat[i] - target.centre);
      const lat = lonLat[i + 1];
      if (i === start && cutter.regions.length > 1)
        region = cutter.regions.find((lobe) => lobe.covers(lon, lat)) ?? first;
      if (!region.covers(isAngular && style.keepsLongitudes ? wrapped(lon) : lon, lat)) return true;
      const isLong =
        Math.abs(lon - before) > step ||
        Math.abs(lonLat[i] - lonLat[i - 2]) > 359 ||
        Math.abs(lat - lonLat[i - 1]) > step;
      if (i > start && isLong) return true;
      before = lon;
      south = Math.min(south, lat);
      north = Math.max(north, lat);
    }
    // A ring that lies wholly on an azimuthal map may yet enclose the point opposite its centre.
    return (
      first instanceof Cap &&
      first.radius > 90 &&
      south < -first.latitude - SLACK &&
      north > -first.latitude + SLACK &&
      Math.abs(before) > 90
    );
  });
  const xy = lonLat.slice();
  fromLonLat(target, xy);
  const cut = withRewritten(store.with({ xy }), store, rows, (type, paths) => {
    if (type === POINT) return cutter.points(paths[0]);
    return type === POLYGON ? cutter.polygon(paths) : cutter.line(paths[0]);
  });
  return {
    store: cut,
    lost: first instanceof Cap && first.isHorizon ? [] : rows.filter((row) => cut.isBlank(row)),
  };
}
