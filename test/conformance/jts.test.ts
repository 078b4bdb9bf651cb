import { beforeAll, expect, test } from "vitest";
import { from_wkb, GeometryCollection, GeoSeries, union_all } from "../../src/index.js";
import { needs, python, shared } from "../harness/index.js";
import { translated } from "./compare.js";
import { geometryOf, jtsCases, passes } from "./jts-cases.js";
import { KNOWN_FAILURES } from "./jts-failures.js";

const HELPERS = {
  union_all,
  clearance: (a) => a.minimum_clearance(),
  clearance_line: (a) => a.minimum_clearance_line(),
  polygonize: (a) => new GeometryCollection(new GeoSeries([a]).polygonize({ node: false })),
  areas_add_up(a, b) {
    const [both, either, onlyA, onlyB, one] = [
      a.intersection(b),
      a.union(b),
      a.difference(b),
      b.difference(a),
      a.symmetric_difference(b),
    ].map((part) => part.area);
    const errors = [a.area - onlyA - both, b.area - onlyB - both, one - onlyA - onlyB, either - one - both];
    return errors.every((error) => Math.abs(error) <= 1e-6 * (a.area + b.area));
  },
};

const PYTHON = `
import shapely
from shapely import union_all, minimum_clearance as clearance, minimum_clearance_line as clearance_line
polygonize = lambda a: shapely.polygonize([a])
def areas_add_up(a, b):
    both, either, only_a, only_b, one = [part.area for part in (a & b, a | b, a - b, b - a, a ^ b)]
    errors = [a.area - only_a - both, b.area - only_b - both, one - only_a - only_b, either - one - both]
    return all(abs(error) <= 1e-6 * (a.area + b.area) for error in errors)
def parse(text):
    return text and (shapely.from_wkb("".join(text.split())) if text[0] == "0" else shapely.from_wkt(text))
def answer(check):
    try: a, b = parse(check["a"]), parse(check["b"]); value = eval(check["call"], {**globals(), "a": a, "b": b})
    except Exception: return None
    return {"wkb": value.wkb_hex} if isinstance(value, shapely.Geometry) else value
result = [answer(check) for check in data]
`;

const inShapely = (checks) =>
  python(PYTHON, checks).map((value) =>
    value?.wkb ? from_wkb(value.wkb) : value === "Infinity" ? Infinity : value,
  );

function answer({ call, a, b }) {
  try {
    const run = new Function("a", "b", ...Object.keys(HELPERS), `return ${translated(call)}`);
    return run(a && geometryOf(a), b && geometryOf(b), ...Object.values(HELPERS));
  } catch (error) {
    if (error.name !== "GeonoteError") throw error;
    return null;
  }
}

needs("shared")("the JTS test suite", () => {
  let [cases, failed] = [];
  beforeAll(() => {
    cases = jtsCases(shared("jts"));
    failed = cases.filter((check) => !passes(check, answer(check)));
  });

  test("passes, but for the listed cases", () => {
    expect(failed.map(({ id }) => id).sort()).toEqual(Object.values(KNOWN_FAILURES).flat().sort());
    expect([cases.length, cases.length - failed.length]).toEqual([4821, 4801]);
  });

  needs("python")("beside Shapely", () => {
    test("no case fails here that passes there", () => {
      const theirs = inShapely(failed);
      expect(failed.filter((check, i) => passes(check, theirs[i])).map(({ id }) => id)).toEqual([]);
    });

    test("Shapely, run and judged in the same way, passes a sample of the rest", () => {
      const sample = [
        ...new Map(
          cases.filter((check) => !failed.includes(check)).map((check) => [check.call.split("(")[0], check]),
        ).values(),
      ];
      const theirs = inShapely(sample);
      expect(sample.filter((check, i) => !passes(check, theirs[i])).map(({ id }) => id)).toEqual([]);
    });
  });
});
