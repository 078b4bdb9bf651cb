import { union_all } from "../../src/index.js";

// Set operations on collections, worked out from operations on their members alone.

const members = (shape) =>
  shape.geom_type === "GeometryCollection" ? shape.geoms.flatMap(members) : shape.is_empty ? [] : [shape];
const less = (a, b) =>
  members(b).reduce((pieces, cut) => pieces.flatMap((piece) => members(piece.difference(cut))), members(a));

const PIECES = {
  union: (a, b) => [...members(a), ...members(b)],
  intersection: (a, b) => members(a).flatMap((p) => members(b).flatMap((q) => members(p.intersection(q)))),
  difference: less,
  symmetric_difference: (a, b) => [...less(a, b), ...less(b, a)],
};

/** Whether an operation gives the points that its members do, to within rounding. */
export function followsMembers(operation, a, b) {
  const [ours, pieces] = [members(a[operation](b)), PIECES[operation](a, b)];
  const covers = (outer, inner) => {
    const halo = union_all(outer.map((part) => part.buffer(1e-6)));
    return inner.every((part) => halo.covers(part));
  };
  return covers(ours, pieces) && covers(pieces, ours);
}
