import type { GeometryColumn } from "../geometry/column.js";
import { POLYGON } from "../geometry/types.js";

/**
 * The same rows, parts and rings with only the vertices that show at a resolution: nothing moves by much more
 * than `tolerance`, in the store's units. An edge that neighbours share is thinned the same way on both sides,
 * so no gap opens. Vertices end up on multiples of `grid`, and a ring smaller than that may have no area left.
 */
export function thin(store: GeometryColumn, tolerance: number, grid: number = tolerance / 2): GeometryColumn {
  const { cells, offsets } = snap(store, grid);
  const closed = polygonRings(store);
  const keep = junctions(cells, offsets, closed);
  const xy = new Float64Array(cells.length + 6 * closed.length);
  const ringOffsets = new Int32Array(offsets.length);
  let count = 0;
  const add = (vertex: number): void => {
    xy[2 * count] = cells[2 * vertex] * grid;
    xy[2 * count++ + 1] = cells[2 * vertex + 1] * grid;
  };
  for (let ring = 0; ring < closed.length; ring++) {
    const [start, end] = [offsets[ring], offsets[ring + 1]];
    const isLoop = closed[ring] === 1 && end - start > 1;
    markRing(cells, keep, start, isLoop ? end - 1 : end, isLoop, (tolerance / grid) ** 2);
    let first = -1;
    for (let vertex = start; vertex < (isLoop ? end - 1 : end); vertex++) {
      if (keep[vertex] === 0) continue;
      if (first < 0) first = vertex;
      add(vertex);
    }
    if (isLoop) add(first);
    const fewest = Math.min(closed[ring] ? 4 : 2, store.ringOffsets[ring + 1] - store.ringOffsets[ring]);
    while (count - ringOffsets[ring] < fewest) add(first);
    ringOffsets[ring + 1] = count;
  }
  return store.with({ xy: xy.slice(0, 2 * count), ringOffsets, z: null, m: null, dims: null });
}

/** Vertices in whole cells of the grid, without consecutive repeats. */
function snap(
  { xy, ringOffsets }: GeometryColumn,
  grid: number,
): { cells: Float64Array; offsets: Int32Array } {
  const cells = new Float64Array(xy.length);
  const offsets = new Int32Array(ringOffsets.length);
  let length = 0;
  for (let ring = 0; ring < ringOffsets.length - 1; ring++) {
    const start = length;
    for (let i = 2 * ringOffsets[ring]; i < 2 * ringOffsets[ring + 1]; i += 2) {
      const x = Math.round(xy[i] / grid);
      const y = Math.round(xy[i + 1] / grid);
      if (length > start && x === cells[length - 2] && y === cells[length - 1]) continue;
      cells[length++] = x;
      cells[length++] = y;
    }
    offsets[ring + 1] = length / 2;
  }
  return { cells: cells.subarray(0, length), offsets };
}

function polygonRings(store: GeometryColumn): Uint8Array {
  const closed = new Uint8Array(store.ringOffsets.length - 1);
  for (let row = 0; row < store.size; row++) {
    for (let part = store.rowOffsets[row]; part < store.rowOffsets[row + 1]; part++) {
      if (store.partType(row, part) !== POLYGON) continue;
      for (let ring = store.partOffsets[part]; ring < store.partOffsets[part + 1]; ring++) closed[ring] = 1;
    }
  }
  return closed;
}

/** For each vertex, the first one at the same place. */
function firstAtPlace(cells: Float64Array): Int32Array {
  const size = cells.length / 2;
  const mask = 2 ** Math.ceil(Math.log2(2 * size + 2)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const first = new Int32Array(size);
  for (let vertex = 0; vertex < size; vertex++) {
    const x = cells[2 * vertex];
    const y = cells[2 * vertex + 1];
    const hash = Math.imul(Math.imul(x | 0, 0x9e3779b1) ^ (y | 0), 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot] >= 0 && (cells[2 * slots[slot]] !== x || cells[2 * slots[slot] + 1] !== y)) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] < 0) slots[slot] = vertex;
    first[vertex] = slots[slot];
  }
  return first;
}

/** Marks the vertices where lines end, meet or part: those whose neighbours differ from one visit to the next. */
function junctions(cells: Float64Array, offsets: Int32Array, closed: Uint8Array): Uint8Array {
  const place = firstAtPlace(cells);
  const neighbours = new Int32Array(2 * place.length);
  const marked = new Uint8Array(place.length);
  for (let ring = 0; ring < closed.length; ring++) {
    const start = offsets[ring];
    const last = offsets[ring + 1] - 1;
    if (closed[ring] === 0) marked[place[start]] = marked[place[last]] = 1;
    for (let vertex = start; vertex < last; vertex++) {
      const before = place[vertex === start ? last - 1 : vertex - 1];
      const low = Math.min(before, place[vertex + 1]);
      const high = Math.max(before, place[vertex + 1]);
      const at = place[vertex];
      if (at === vertex) {
        neighbours[2 * at] = low;
        neighbours[2 * at + 1] = high;
      } else if (neighbours[2 * at] !== low || neighbours[2 * at + 1] !== high) marked[at] = 1;
    }
  }
  for (let vertex = 0; vertex < place.length; vertex++) marked[vertex] = marked[place[vertex]];
  return marked;
}

/** An order on places, which breaks ties the same way whichever way a line runs. */
function precedes(cells: Float64Array, a: number, b: number): boolean {
  return (
    cells[2 * a] < cells[2 * b] || (cells[2 * a] === cells[2 * b] && cells[2 * a + 1] < cells[2 * b + 1])
  );
}

/** Douglas-Peucker between each junction and the next. In a loop, positions past `end` wrap round. */
function markRing(
  cells: Float64Array,
  keep: Uint8Array,
  start: number,
  end: number,
  isLoop: boolean,
  limit: number,
): void {
  const anchors: number[] = [];
  for (let vertex = start; vertex < end; vertex++) if (keep[vertex] === 1) anchors.push(vertex);
  if (anchors.length === 0) {
    let least = start;
    for (let vertex = start + 1; vertex < end; vertex++) if (precedes(cells, vertex, least)) least = vertex;
    keep[least] = 1;
    anchors.push(least);
  }
  if (isLoop) anchors.push(anchors[0] + end - start);
  const pending: number[] = [];
  for (let i = 1; i < anchors.length; i++) pending.push(anchors[i - 1], anchors[i]);
  const wrap = (position: number): number => (position < end ? position : position - end + start);

  while (pending.length > 0) {
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    const forwards = precedes(cells, wrap(from), wrap(to));
    const a = 2 * wrap(forwards ? from : to);
    const b = 2 * wrap(forwards ? to : from);
    let farthest = -1;
    let greatest = limit;
    for (let position = from + 1; position < to; position++) {
      const vertex = wrap(position);
      const distance = squaredDistanceToSegment(cells[2 * vertex], cells[2 * vertex + 1], cells, a, b);
      if (
        distance > greatest ||
        (distance === greatest && farthest >= 0 && precedes(cells, vertex, wrap(farthest)))
      ) {
        farthest = position;
        greatest = distance;
      }
    }
    if (farthest < 0) continue;
    keep[wrap(farthest)] = 1;
    pending.push(from, farthest, farthest, to);
  }
}

/** `a` and `b` are where the x of each end is in `xy`. */
export function squaredDistanceToSegment(
  x: number,
  y: number,
  xy: ArrayLike<number>,
  a: number,
  b: number,
): number {
  const dx = xy[b] - xy[a];
  const dy = xy[b + 1] - xy[a + 1];
  const along = Math.max(
    0,
    Math.min(1, ((x - xy[a]) * dx + (y - xy[a + 1]) * dy) / (dx * dx + dy * dy || 1)),
  );
  const offX = x - xy[a] - along * dx;
  const offY = y - xy[a + 1] - along * dy;
  return offX * offX + offY * offY;
}
