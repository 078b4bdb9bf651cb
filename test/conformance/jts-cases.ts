import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { from_wkb, from_wkt } from "../../src/index.js";

const overlay = (name) => (_, __, scale) => `a.${name}(b${scale ? `, grid_size=${1 / scale}` : ""})`;
const OVERLAYS = {
  intersection: "intersection",
  union: "union",
  difference: "difference",
  symdifference: "symmetric_difference",
};
const PREDICATES = "intersects contains covers within touches overlaps disjoint crosses distance".split(" ");

/** Each JTS operation as a call in Python, given its second and third arguments and the file's precision. */
const CALLS = {
  ...Object.fromEntries(PREDICATES.map((name) => [name, () => `a.${name}(b)`])),
  ...Object.fromEntries(
    Object.entries(OVERLAYS).flatMap(([jts, name]) => [
      [jts, overlay(name)],
      [`${jts}ng`, overlay(name)],
      [`${jts}sr`, (_, scale) => overlay(name)(null, null, scale)],
    ]),
  ),
  coveredby: () => "a.covered_by(b)",
  equalstopo: () => "a.equals(b)",
  equalsexact: () => "a.equals_exact(b, 0)",
  equalsnorm: () => "a.equals_exact(b, 0, normalize=True)",
  relate: (_, pattern) => `a.relate_pattern(b, "${pattern}")`,
  isvalid: () => "a.is_valid",
  issimple: () => "a.is_simple",
  getcentroid: () => "a.centroid",
  getinteriorpoint: () => "a.representative_point()",
  getboundary: () => "a.boundary",
  convexhull: () => "a.convex_hull",
  simplifytp: (tolerance) => `a.simplify(${tolerance})`,
  simplifydp: (tolerance) => `a.simplify(${tolerance}, preserve_topology=False)`,
  densify: (length) => `a.segmentize(${length})`,
  buffer: (distance) => `a.buffer(${distance}, quad_segs=8)`,
  buffermitredjoin: (distance) => `a.buffer(${distance}, quad_segs=8, join_style="mitre")`,
  minclearance: () => "clearance(a)",
  minclearanceline: () => "clearance_line(a)",
  polygonize: () => "polygonize(a)",
  unionlength: () => "union_all(a).length",
  overlayareatest: () => "areas_add_up(a, b)",
};

/** Every check in the XML files of a folder. */
export function jtsCases(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".xml"));
  return files.sort().flatMap((file) => {
    const run = new DOMParser().parseFromString(readFileSync(join(folder, file), "utf8").trim(), "text/xml");
    const all = (node, tag) => [...node.getElementsByTagName(tag)];
    const text = (node, tag) => all(node, tag)[0]?.textContent.trim() ?? null;
    const scale = Number(all(run, "precisionModel")[0]?.getAttribute("scale"));
    return all(run, "case").flatMap((node, number) =>
      all(node, "op").map((op) => {
        const [name, first, second, third] = ["name", "arg1", "arg2", "arg3"].map((key) =>
          op.getAttribute(key)?.trim(),
        );
        const geometry = (key) => (/^[ab]$/i.test(key) ? text(node, key.toLowerCase()) : null);
        const isUnary = name.toLowerCase() === "union" && !second;
        const call = isUnary ? "union_all(a)" : CALLS[name.toLowerCase()](second, third, scale);
        return {
          id: `${file.replaceAll("\\", "/")} ${number + 1}: ${call}`,
          call,
          a: geometry(first),
          b: geometry(second),
          expected: op.textContent.trim(),
          tolerance: Number(text(run, "tolerance")),
          distance: call.startsWith("a.buffer") ? Number(second) : null,
        };
      }),
    );
  });
}

export const geometryOf = (text) =>
  /^0[01]/.test(text) ? from_wkb(text.replace(/\s/g, "")) : from_wkt(text);

/** Whether a result is the one that a check expects. */
export function passes({ expected, tolerance, distance }, result) {
  if (typeof result === "boolean") return String(result) === expected;
  if (typeof result === "number") {
    // JTS has the largest number where GEOS has infinity.
    return (
      Math.abs(Math.min(result, Number.MAX_VALUE) - Number(expected)) <=
      (tolerance || 1e-12 * Number(expected))
    );
  }
  if (result === null) return false;
  // Some checks ask only that there be a result.
  if (expected === "") return result.is_valid;
  const wanted = geometryOf(expected);
  if (distance === null || wanted.is_empty || result.is_empty) {
    const size = Math.max(1, ...wanted.bounds.map((side) => Math.abs(side) || 0));
    return result.equals_exact(wanted, tolerance || 1e-14 * size, { normalize: true });
  }
  // A buffer is an approximation: its outline must be right to a hundredth of the distance.
  const apart = result.boundary.hausdorff_distance(wanted.boundary);
  return (
    result.symmetric_difference(wanted).area <= 1e-3 * wanted.area &&
    apart <= Math.max(Math.abs(distance) / 100, 1e-8)
  );
}
