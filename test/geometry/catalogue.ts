import { seededRandom } from "../../src/support/random.js";

/** Every type, with empty, invalid, degenerate, nested, Z and M members. */
export const AWKWARD = [
  null,
  "POINT (2 3)",
  "POINT (0 0)",
  "POINT (5 0)",
  "POINT Z (1 1 7)",
  "POINT M (1 2 9)",
  "POINT ZM (4 4 1 2)",
  "POINT EMPTY",
  "POINT Z EMPTY",
  "LINESTRING (0 0, 10 0, 10 10)",
  "LINESTRING (12 12, -1 -1)",
  "LINESTRING (0 0, 6 6, 6 0, 0 6)",
  "LINESTRING (1 1, 1 1)",
  "LINESTRING (0 0, 2 0, 2 0, 4 0.1, 4 5, 0 0)",
  "LINESTRING Z (0 1 0, 3 5 10, 8 5 4)",
  "LINESTRING M (1 0 0, 4 4 5, 9 4 10)",
  "LINESTRING EMPTY",
  "LINEARRING (0 0, 0 4, 4 4, 4 0, 0 0)",
  "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))",
  "POLYGON ((0 0, 0 9, 11 10, 10 0, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2), (6 6, 6 8, 8 7, 6 6))",
  "POLYGON ((10 0, 15 1, 12 4, 16 9, 10 10, 10 0))",
  "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))",
  "POLYGON ((0 0, 1 1, 2 2, 0 0))",
  "POLYGON Z ((1 1 1, 7 2 2, 6 7 3, 1 1 1))",
  "POLYGON EMPTY",
  "MULTIPOINT ((0 0), (3 7), (3 7), (9 1))",
  "MULTIPOINT Z ((0 0 1), (2 2 2))",
  "MULTIPOINT EMPTY",
  "MULTILINESTRING ((0 0, 5 0), (9 4, 5 0), (1 8, 2 9))",
  "MULTILINESTRING EMPTY",
  "MULTIPOLYGON (((0 0, 3 0, 3 2, 0 0)), ((5 5, 5 9, 9 9, 9.5 5, 5 5), (6 6, 7 6, 7 7, 6 6)))",
  "MULTIPOLYGON (EMPTY, ((20 20, 21 20, 21 23, 20 20)))",
  "MULTIPOLYGON EMPTY",
  "GEOMETRYCOLLECTION (POINT (8 8), LINESTRING (0 5, 3 6), POLYGON ((1 1, 4 1, 4 3, 1 1)))",
  "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (MULTIPOINT ((1 2), (3 4))), LINESTRING EMPTY)",
  "GEOMETRYCOLLECTION EMPTY",
];

/** Random geometries as WKT. On a small whole-number grid, vertices often fall on each other's edges. */
export function randomShapes(seed, { grid = false, dims = [""] } = {}) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const several = (least, most, make) =>
    `(${Array.from({ length: least + below(most - least + 1) }, make).join(", ")})`;
  const number = () => (grid ? below(9) : (random() - 0.5) * 10 ** (below(7) - 1));
  const shape = (tag, depth) => {
    const position = () => Array.from({ length: 2 + tag.length }, number).join(" ");
    const line = () => several(2, random() < 0.1 ? 90 : 7, position);
    const ring = () => several(3, 7, position).replace(/^\(([^,]+)(.*)\)$/, "($1$2, $1)");
    const polygon = () => several(1, 2, ring);
    const bodies = {
      POINT: () => `(${position()})`,
      LINESTRING: line,
      POLYGON: polygon,
      MULTIPOINT: () => several(1, 4, () => `(${position()})`),
      MULTILINESTRING: () => several(1, 3, line),
      MULTIPOLYGON: () => several(1, 3, polygon),
      GEOMETRYCOLLECTION: () => several(1, 3, () => shape(tag, depth + 1)),
    };
    const type = Object.keys(bodies)[below(depth < 2 ? 7 : 6)];
    return `${type}${tag && ` ${tag}`} ${random() < 0.07 ? "EMPTY" : bodies[type]()}`;
  };
  return (count) => Array.from({ length: count }, () => shape(dims[below(dims.length)], 0));
}
