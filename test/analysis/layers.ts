import { expect } from "vitest";
import { GeoDataFrame, GeoSeries } from "../../src/index.js";
import { seededRandom } from "../../src/support/random.js";
import { expectClose, python } from "../harness/index.js";

/** A frame from WKT and columns. */
export function layer(wkt, columns = {}, crs = null) {
  return new GeoDataFrame(columns, { geometry: GeoSeries.from_wkt(wkt), crs });
}

export const boxText = (x0, y0, x1, y1) =>
  `POLYGON ((${x0} ${y0}, ${x1} ${y0}, ${x1} ${y1}, ${x0} ${y1}, ${x0} ${y0}))`;

/** Makers of random WKT. Whole coordinates on a small board give many touches and ties. */
export function shapeMakers(seed, { board = 20, isWhole = true } = {}) {
  const random = seededRandom(seed);
  const number = (below) => (isWhole ? Math.floor(random() * below) : random() * below);
  const near = (make) => () => make(number(board), number(board), 1 + number(5), 1 + number(5));
  const makers = {
    point: near((x, y) => `POINT (${x} ${y})`),
    points: near((x, y, w, h) => `MULTIPOINT ((${x} ${y}), (${x + w} ${y + h}))`),
    line: near((x, y, w, h) => `LINESTRING (${x} ${y}, ${x + w} ${y}, ${x + w + h} ${y + h})`),
    box: near((x, y, w, h) => boxText(x, y, x + w, y + h)),
    triangle: near((x, y, w, h) => `POLYGON ((${x} ${y}, ${x + w} ${y + w}, ${x - h} ${y + h}, ${x} ${y}))`),
    ring: near(
      (x, y, w) =>
        `${boxText(x, y, x + w + 4, y + 6).slice(0, -1)}, ${boxText(x + 2, y + 2, x + w + 2, y + 4).slice(9)}`,
    ),
    pair: near(
      (x, y, w, h) =>
        `MULTIPOLYGON (${boxText(x, y, x + w, y + h).slice(8)}, ${boxText(x + w + 1, y, x + w + 3, y + 1).slice(8)})`,
    ),
    star: near((x, y, w) => {
      const corners = Array.from({ length: 60 }, (_, i) => {
        const radius = (w + 1) * (0.4 + random());
        return `${x + radius * Math.cos((i * Math.PI) / 30)} ${y + radius * Math.sin((i * Math.PI) / 30)}`;
      });
      return `POLYGON ((${[...corners, corners[0]].join(", ")}))`;
    }),
    blank: () => (random() < 0.5 ? null : "POLYGON EMPTY"),
  };
  const pick = (items) => items[Math.floor(random() * items.length)];
  return {
    shapes: (count, ...kinds) => Array.from({ length: count }, () => makers[pick(kinds)]()),
    values: (count, choices) => Array.from({ length: count }, () => pick(choices)),
  };
}

export const count = (size) => Array.from({ length: size }, (_, i) => i);

const COMPARISON = `
import geopandas as gpd, pandas as pd, shapely
def build(spec):
    frame = gpd.GeoDataFrame(spec["columns"], geometry=gpd.GeoSeries.from_wkt(pd.Series(spec["wkt"], dtype=object)))
    if "index" in spec: frame = frame.set_index(spec["index"])
    return frame
def sign(shape):
    if shape is None or shape.is_empty: return None
    return [shape.geom_type, shape.is_valid, shapely.get_num_geometries(shape), shape.area, shape.length, *shape.bounds, *shape.centroid.coords[0]]
def cell(value):
    return None if pd.isna(value) else value
result = []
for case in data["cases"]:
    scope = {"gpd": gpd, "shapely": shapely, **{name: build(spec) for name, spec in data["layers"].items() if name in case["python"]}}
    try: frame = eval(case["python"], scope)
    except Exception as error: raise Exception(case["python"]) from error
    plain = frame.drop(columns=frame.geometry.name)
    labels = [list(label) if isinstance(label, tuple) else [label] for label in frame.index]
    result.append({
        "columns": ["_".join(name) if isinstance(name, tuple) else name for name in frame.columns],
        "levels": list(frame.index.names),
        "rows": [[cell(value) for value in [*label, *row]] for label, row in zip(labels, plain.astype(object).values)],
        "theirs": [sign(shape) for shape in frame.geometry],
        "ours": [sign(shapely.from_wkb(shape)) for shape in case["shapes"]],
    })
`;

/**
 * Runs each case here and in GeoPandas, and expects the same columns, labels, values and shapes. A layer is
 * `{ wkt, columns, index }`, and a case `{ python, run, isOrdered, hasLabels }`.
 */
export function expectSameAsGeoPandas(layers, cases) {
  const build = ({ wkt, columns, index }) =>
    index ? layer(wkt, columns).set_index(index) : layer(wkt, columns);
  const fresh = new Proxy(layers, { get: (specs, name) => build(specs[name]) });
  const frames = cases.map(({ run }) => run(fresh));
  const answers = python(COMPARISON, {
    layers,
    cases: cases.map((each, i) => ({
      python: each.python,
      shapes: frames[i].geometry.to_wkb({ hex: true }).to_list(),
    })),
  });
  cases.forEach(({ python: title, isOrdered = true, hasLabels = true }, i) => {
    const [frame, answer] = [frames[i], answers[i]];
    const flat = frame.reset_index();
    const names = flat.columns.filter((name) => name !== "geometry");
    expect(frame.columns, title).toEqual(answer.columns);
    answer.levels.forEach((name, level) => expect(names[level], title).toMatch(name ?? /^(index|level_\d)$/));
    const arranged = (rows, shapes) => {
      const whole = rows.map((row, at) => [row.slice(hasLabels ? 0 : 1), shapes[at]]);
      return isOrdered ? whole : whole.sort(([a], [b]) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
    };
    const rows = [...flat].map((row) => names.map((name) => row[name]));
    try {
      expectClose(arranged(rows, answer.ours), arranged(answer.rows, answer.theirs), 1e-9, 1e-9);
    } catch (error) {
      throw new Error(`${title}: ${error.message}`, { cause: error });
    }
  });
}
