import type { Box, Datum } from "../definition.js";

/** A regular lattice of offsets. Its nodes run from west to east, in rows from south to north. */
export interface GridPatch {
  /** The outermost nodes. */
  readonly box: Box;
  readonly columns: number;
  readonly rows: number;
  /** Arc-seconds east and north, for each node. */
  readonly offsets: Float32Array;
}

/** A grid file's contents, and the datums between which it moves. */
export interface Grid {
  readonly name: string;
  readonly from: Datum;
  readonly to: Datum;
  readonly accuracy: number | null;
  /** Finest first, so that the first that holds a point is the one to use. */
  readonly patches: readonly GridPatch[];
}

/** How far east of `west` a longitude lies, from just under 0 up to 360. */
const eastOf = (west: number, lon: number): number =>
  lon - west - 360 * Math.floor((lon - west + 1e-9) / 360);

export function boxHolds(box: Box, lon: number, lat: number): boolean {
  return (
    lat >= box[1] && lat <= box[3] && eastOf(box[0], lon) <= box[2] - box[0] + (box[2] < box[0] ? 360 : 0)
  );
}

/** The bilinear offset in degrees along an axis, 0 for east and 1 for north. Past an edge it is the edge's. */
function offsetAt(
  { box, columns, rows, offsets }: GridPatch,
  lon: number,
  lat: number,
  axis: number,
): number {
  const east = eastOf(box[0] - 1, lon) - 1;
  const x = Math.max(0, Math.min(1, east / (box[2] - box[0]))) * (columns - 1);
  const y = Math.max(0, Math.min(1, (lat - box[1]) / (box[3] - box[1]))) * (rows - 1);
  const column = Math.min(Math.floor(x), columns - 2);
  const row = Math.min(Math.floor(y), rows - 2);
  const along = (at: number): number => offsets[at] + (x - column) * (offsets[at + 2] - offsets[at]);
  const below = along((row * columns + column) * 2 + axis);
  const above = along(((row + 1) * columns + column) * 2 + axis);
  return (below + (y - row) * (above - below)) / 3600;
}

/** Points that no patch holds become NaN. */
export function shiftByGrid(patches: readonly GridPatch[], reversed: boolean, xy: Float64Array): void {
  const patchAt = (lon: number, lat: number): GridPatch | undefined =>
    patches.find(({ box }) => boxHolds(box, lon, lat));
  const sign = reversed ? -1 : 1;
  for (let i = 0; i < xy.length; i += 2) {
    const [startLon, startLat] = [xy[i], xy[i + 1]];
    let patch: GridPatch | undefined;
    // Backwards, the offset belongs to the point that is sought. It varies so slowly that a few rounds settle it.
    for (let round = reversed ? 4 : 1; round > 0; round--) {
      const [lon, lat] = [xy[i], xy[i + 1]];
      patch = patchAt(lon, lat) ?? patch;
      xy[i] = patch ? startLon + sign * offsetAt(patch, lon, lat, 0) : NaN;
      xy[i + 1] = patch ? startLat + sign * offsetAt(patch, lon, lat, 1) : NaN;
    }
  }
}
