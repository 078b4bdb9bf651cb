import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CRS, Transformer } from "../../src/index.js";
import { needs, python, shared, warningsOf } from "../harness/index.js";

/** Metres between two points of a CRS. */
function gap(crs, [x0, y0], [x1, y1]) {
  const { unit_conversion_factor: factor } = crs.axis_info[0];
  if (!crs.is_geographic) return Math.hypot(x1 - x0, y1 - y0) * factor;
  return (
    6.4e6 * Math.hypot(Math.sin(((x1 - x0) * factor) / 2) * 2 * Math.cos(y0 * factor), (y1 - y0) * factor)
  );
}

/** Sorts cases of [from, to, start, end, accuracy] by whether they land near enough both ways, or say that they may not. */
function outcomes(cases) {
  const result = { near: [], told: [], silent: [] };
  for (const [from, to, start, end, accuracy] of cases) {
    let worst = Infinity;
    const said = warningsOf(() => {
      try {
        const transformer = Transformer.from_crs(from, to);
        const there = transformer.transform(...start);
        const back = transformer.transform(...end, { direction: "INVERSE" });
        worst = Math.max(gap(transformer.target_crs, end, there), gap(transformer.source_crs, start, back));
      } catch (error) {
        expect(error.message).toMatch(/Unknown CRS|cannot compute/);
      }
    });
    const kind =
      worst <= Math.max(1, accuracy) ? "near" : said.length > 0 || worst === Infinity ? "told" : "silent";
    result[kind].push(`${from} ${to} ${worst.toFixed(1)}`);
  }
  if (process.env.GEONOTE_ALL_CRS) {
    const { near, told, silent } = result;
    console.log(`${cases.length} systems: ${near.length} near, ${told.length} told, ${silent.length} silent`);
  }
  return result;
}

needs("shared")("the reference points", () => {
  test("99% land within a metre or the shift's accuracy, and the rest throw or warn", () => {
    const rows = readFileSync(shared("crs-points.csv"), "utf8").trim().split("\n").slice(1);
    const cases = rows
      .map((row) => row.split(","))
      .map(([id, lon, lat, x, y, , accuracy]) => [4326, id, [+lon, +lat], [+x, +y], +accuracy]);
    const { near, silent } = outcomes(cases);
    expect(silent).toEqual([]);
    expect(near.length / cases.length).toBeGreaterThanOrEqual(0.99);
  }, 60_000);
});

const CONVERT = `
from pyproj import CRS, Transformer
from pyproj.database import query_crs_info
def case(source, target, bounds, across=0.55, up=0.6):
    west, south, east, north = bounds
    lon = (west + across * ((east - west) % 360 or 360) + 180) % 360 - 180
    start = Transformer.from_crs(4326, source, always_xy=True).transform(lon, south + up * (north - south))
    transformer = Transformer.from_crs(source, target, always_xy=True)
    end = transformer.transform(*start)
    try: accuracy = transformer.get_last_used_operation().accuracy
    except Exception: accuracy = transformer.accuracy
    return [source, target, start, end, accuracy]
`;

needs("python")("beside pyproj", () => {
  // GEONOTE_ALL_CRS=1 checks every system, which takes about ten minutes.
  test("99% of EPSG's systems land within a metre or the shift's accuracy, and the rest throw or warn", () => {
    const cases = python(
      `${CONVERT}
result = []
for info in query_crs_info("EPSG", ["GEOGRAPHIC_2D_CRS", "PROJECTED_CRS"])[::data]:
    try: result.append(case(4326, int(info.code), info.area_of_use.bounds))
    except Exception: pass  # PROJ cannot compute it either.
`,
      process.env.GEONOTE_ALL_CRS ? 1 : 23,
    );
    const { near, silent } = outcomes(cases);
    expect(cases.length).toBeGreaterThan(200);
    expect(silent).toEqual([]);
    expect(near.length / cases.length).toBeGreaterThanOrEqual(0.99);
  }, 900_000);

  test("the shift is chosen by place, also between two datums of which neither is WGS 84", () => {
    // prettier-ignore
    const pairs = [
      [4267, 4326], [4230, 4326], [31467, 4326], [31467, 25832], [31468, 3035], [28992, 25831], [5514, 25833], [5514, 4326],
      [27700, 4258], [27700, 3035], [29902, 2157], [29902, 27700], [21781, 2056], [2056, 25832], [27572, 2154], [23030, 25830], [26717, 26917],
      [2263, 32618], [5070, 4326], [6350, 4269], [28355, 7855], [3577, 4326], [27200, 2193], [4301, 6668], [3004, 6708], [4284, 4326], [2393, 3067],
    ];
    const cases = python(
      `${CONVERT}
result = [case(a, b, CRS(a).area_of_use.bounds, across, up) for a, b in data for across, up in [(0.55, 0.6), (0.7, 0.4), (0.35, 0.45)]]
`,
      pairs,
    );
    const misses = cases.flatMap(([from, to, start, end]) => {
      const metres = gap(CRS.from_epsg(to), end, Transformer.from_crs(from, to).transform(...start));
      return metres < 0.05 ? [] : [`${from} ${to} at ${start}: ${metres}`];
    });
    expect(misses).toEqual([]);
  }, 60_000);
});
