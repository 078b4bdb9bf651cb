import { GeonoteError, listOf } from "../../support/errors.js";
import { GeometryBuilder } from "../builder.js";
import type { GeometryColumn } from "../column.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  MISSING,
  POINT,
  POLYGON,
  singleType,
  TYPE_NAMES,
} from "../types.js";
import { lineProblem, ringProblem } from "./decode.js";

/** Geometries of one type as positions and offsets, innermost level first, as GeoArrow nests them. */
export interface Ragged {
  type: number;
  coords: ArrayLike<ArrayLike<number>>;
  offsets: ArrayLike<number>[];
}

/** The number of offset arrays for each type. */
const LEVELS = [0, 0, 1, 2, 1, 2, 3];

/** Missing rows become empty, and an empty point is a position of NaN. */
export function toRagged(
  column: GeometryColumn,
  dims: number,
): Ragged & { coords: number[][]; offsets: Int32Array[] } {
  const types = [...new Set(column.types)]
    .filter((type) => type !== MISSING)
    .map((type) => (type === LINEAR_RING ? LINE_STRING : type));
  const type = Math.max(...types);
  if (
    types.length === 0 ||
    type === COLLECTION ||
    types.some((other) => singleType(other) !== singleType(type))
  ) {
    throw new GeonoteError(
      `to_ragged_array needs only points, only lines or only polygons, but there are ${listOf(types.map((code) => TYPE_NAMES[code])) || "none"}. Filter by geom_type first.`,
    );
  }
  const { rowOffsets, partOffsets, ringOffsets, xy, z, m } = column;
  const coords: number[][] = [];
  const [rings, parts, rows] = [[0], [0], [0]];
  const add = (at: number): void => {
    const position = [xy[2 * at] ?? NaN, xy[2 * at + 1] ?? NaN];
    if (dims & HAS_Z) position.push(z?.[at] ?? NaN);
    if (dims & HAS_M) position.push(m?.[at] ?? NaN);
    coords.push(position);
  };
  for (let row = 0; row < column.size; row++) {
    if (type === POINT && column.isBlank(row)) add(-1);
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
        for (let at = ringOffsets[ring]; at < ringOffsets[ring + 1]; at++) add(at);
        rings.push(coords.length);
      }
      if (partOffsets[part] < partOffsets[part + 1]) parts.push(rings.length - 1);
    }
    rows.push([coords.length, rings.length - 1, parts.length - 1][LEVELS[type] - 1]);
  }
  const offsets = type === POINT ? [] : [...[rings, parts].slice(0, LEVELS[type] - 1), rows];
  return { type, coords, offsets: offsets.map((level) => Int32Array.from(level)) };
}

export function fromRagged({ type, coords, offsets }: Ragged): GeometryColumn {
  checkOffsets(type, coords.length, offsets);
  const builder = new GeometryBuilder();
  const width = coords[0]?.length ?? 2;
  const dims = [0, 0, 0, HAS_Z, HAS_Z | HAS_M][width];
  const simple = singleType(type);
  // Level 0 is a position; each level above is a list of the one below.
  const partLevel = simple === POINT ? 0 : simple === POLYGON ? 2 : 1;
  const add = (level: number, item: number): void => {
    const first = builder.vertexCount;
    if (level === 0) {
      const position = coords[item];
      if (position?.length !== width || !(width >= 2 && width <= 4))
        refuse(`position ${item} does not have 2, 3 or 4 numbers like the rest`);
      const empty = simple === POINT && Number.isNaN(position[0]) && Number.isNaN(position[1]);
      if (!empty) builder.vertexZM(position[0], position[1], position[2] ?? NaN, position[3] ?? NaN);
    } else {
      for (let at = offsets[level - 1][item]; at < offsets[level - 1][item + 1]; at++) add(level - 1, at);
    }
    if (level === 1 && simple !== POINT) {
      const problem = simple === POLYGON ? ringProblem(builder, first, true) : lineProblem(builder, first);
      if (problem !== null) refuse(`in row ${builder.size}, ${problem}`);
      builder.endRing();
    }
    if (level === partLevel && isMulti(type)) builder.endPart();
  };
  const size = type === POINT ? coords.length : offsets[offsets.length - 1].length - 1;
  for (let row = 0; row < size; row++) {
    builder.begin(type, dims);
    add(offsets.length, row);
    builder.end();
  }
  return builder.finish();
}

function checkOffsets(type: number, positions: number, offsets: ArrayLike<number>[]): void {
  if (offsets.length !== LEVELS[type])
    refuse(`a ${TYPE_NAMES[type]} needs ${LEVELS[type]} arrays of offsets, but there are ${offsets.length}`);
  offsets.forEach((level, depth) => {
    const limit = depth === 0 ? positions : offsets[depth - 1].length - 1;
    const inOrder = Array.from(level).every(
      (value, i) => Number.isInteger(value) && value >= (level[i - 1] ?? 0) && value <= limit,
    );
    if (!inOrder || !(level.length > 0))
      refuse(`offsets[${depth}] must be whole numbers that rise from 0 to at most ${limit}`);
  });
}

function refuse(problem: string): never {
  throw new GeonoteError(`from_ragged_array: ${problem}.`);
}
