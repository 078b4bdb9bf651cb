import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import {
  box,
  GeoDataFrame,
  GeoSeries,
  InteractiveMap,
  LineString,
  Point,
  points_from_xy,
  to_datetime,
} from "geonote";
import { afterEach, describe, expect, test, vi } from "vitest";
import { expectClose, scratchFolder, warningsOf } from "../../harness/index.js";
import { DISPLAY, mercator, payloadOf, squares, textsOf } from "./pages.js";

const GRID = 2 ** 30;
const onGrid = (...corners) =>
  corners.flatMap(([lon, lat]) => mercator(lon, lat).map((share) => share * GRID));
const layerOf = (map) => payloadOf(map).layers[0];
afterEach(() => vi.unstubAllEnvs());

describe("where a map opens", () => {
  test("data in any CRS lands where its longitudes and latitudes are", () => {
    const places = points_from_xy([-74.2, -73.7], [40.5, 40.9], { crs: 4326 });
    for (const crs of [4326, 2263, 32618, 3857])
      expectClose(payloadOf(places.to_crs(crs).explore()).box, onGrid([-74.2, 40.9], [-73.7, 40.5]), 0, 60);
  });

  test("islands either side of the antimeridian are seen together", () => {
    const islands = new GeoSeries([box(177, -19, 180, -16), box(-180, -17, -179, -16)], { crs: 4326 });
    expectClose(payloadOf(islands.explore()).box, onGrid([177, -16], [181, -19]), 0, 2);
  });

  test("a shape across the prime meridian is not mistaken for one across the antimeridian", () => {
    const wide = new GeoSeries([box(-170, -10, 170, 10)], { crs: 4326 });
    expectClose(payloadOf(wide.explore()).box, onGrid([-170, 10], [170, -10]), 0, 2);
  });

  test("center and fit_bounds take longitude first", () => {
    const { box: opened, zoom } = payloadOf(squares().explore({ center: [10, 50], zoom_start: 7 }));
    expectClose([(opened[0] + opened[2]) / 2, (opened[1] + opened[3]) / 2], onGrid([10, 50]), 0, 2);
    expect(zoom).toBe(7);
    expectClose(
      payloadOf(squares().explore().fit_bounds([5, 45, 15, 55])).box,
      onGrid([5, 55], [15, 45]),
      0,
      2,
    );
    expect(() => squares().explore({ center: [40, -120] })).toThrow(/longitude first/);
    expect(() => squares().explore({ location: [40, -74] })).toThrow(/center: \[longitude, latitude\]/);
  });

  test("data without a CRS gets a plain sheet, and does not mix with data that has one", () => {
    const map = new GeoSeries([box(0, 0, 1000, 500)]).explore();
    expect(payloadOf(map)).toMatchObject({ planar: true, tiles: null, outlines: null });
    expect(() => squares().explore({ m: map })).toThrow(/set_crs/);
    expect(payloadOf(map).layers).toHaveLength(1);
  });

  test("rows that a web map cannot hold are reported, not moved", () => {
    let map;
    const warnings = warningsOf(() => (map = points_from_xy([0, 10], [50, 89], { crs: 4326 }).explore()));
    expect(warnings.join()).toMatch(/1 row cannot be shown \(at positions 1\).*latitude 85/);
    expect(layerOf(map)).toMatchObject({ shapes: { size: 1 }, notice: expect.stringContaining("1 feature") });
  });
});

describe("what a layer carries", () => {
  test("missing and empty geometries leave the other rows with their own values", () => {
    const geometry = [null, new Point(1, 1), new LineString(), new Point(2, 2)];
    const layer = layerOf(
      new GeoDataFrame({ name: ["a", "b", "c", "d"] }, { geometry, crs: 4326 }).explore(),
    );
    expect(textsOf(layer.fields[0])).toEqual(["b", "d"]);
  });

  test("dates, big integers, lists and missing values all have a text", () => {
    const columns = {
      day: to_datetime(["2020-01-05", null, "2021-12-31"]),
      id: [9007199254740993n, 1n, null],
      tags: [["a", "b"], [], null],
      area: [1623821996.7068334, 0.1 + 0.2, -73.985664],
    };
    const [day, id, tags, area] = layerOf(squares(columns).explore()).fields.map(textsOf);
    expect(day.map((text) => text.slice(0, 10))).toEqual(["2020-01-05", "–", "2021-12-31"]);
    expect(id).toEqual(["9007199254740993", "1", "–"]);
    expect(tags).toEqual(['["a","b"]', "[]", "–"]);
    expect(area).toEqual(["1,623,821,997", "0.3", "-73.985664"]);
  });

  test("a named index shows in the tooltip, and aliases rename columns", () => {
    const indexed = squares().set_index("name");
    expect(layerOf(indexed.explore()).tooltip.map(({ label }) => label)).toEqual(["name", "value"]);
    const renamed = layerOf(
      indexed.explore({ tooltip: "value", tooltip_kwds: { aliases: ["Worth"] }, popup: 1 }),
    );
    expect([renamed.tooltip, renamed.popup]).toEqual([
      [{ label: "Worth", field: 0 }],
      [{ label: "name", field: 1 }],
    ]);
  });

  test("a category keeps the colour it is given, and rows without a value are explained", () => {
    const layer = layerOf(
      squares({ use: ["park", null, "lake"] }).explore("use", { cmap: { park: "green", lake: "blue" } }),
    );
    expect(Object.fromEntries(layer.legend.swatches.map(({ label, color }) => [label, color]))).toEqual({
      park: "#008000",
      lake: "#0000ff",
      "No data": "#d0d0d0",
    });
    expect(layer.styles.map(({ fill }) => fill.slice(0, 7))).toEqual(["#008000", "#d0d0d0", "#0000ff"]);
  });

  test("style_kwds, style_function and a radius by column reach the styles", () => {
    const { styles } = layerOf(
      squares()
        .set_geometry(points_from_xy([0, 1, 2], [0, 0, 0], { crs: 4326 }))
        .explore({
          color: "red",
          marker_kwds: { radius: "value" },
          style_kwds: {
            fillOpacity: 0.2,
            dashArray: "6, 4",
            style_function: (row) => ({ weight: row.value * 2 }),
          },
        }),
    );
    expect(styles.map(({ fill, dash, radius, edgeWidth }) => [fill, dash, radius, edgeWidth])).toEqual(
      [1, 2, 3].map((value) => ["#ff000033", [6, 4], value, value * 2]),
    );
  });

  test("layers share one time slider", () => {
    const map = squares({ day: to_datetime(["2020-01-03", "2020-01-01", null]) }).explore({ time: "day" });
    squares({ day: to_datetime(["2020-01-02", "2020-01-01", "2020-01-01"]) }).explore({
      m: map,
      time: "day",
    });
    expect(payloadOf(map).timeLabels).toEqual(["2020-01-01", "2020-01-02", "2020-01-03"]);
    expect(() => squares().explore({ m: map, time: "value" })).toThrow(/must be dates too/);
  });

  test("years of hourly fixes become months, unless a period is asked for", () => {
    const times = Array.from({ length: 1000 }, (_, i) => new Date(Date.UTC(2020, 0, 1) + i * 17 * 3_600_000));
    const fixes = points_from_xy(
      times.map(() => 0),
      times.map(() => 0),
      { crs: 4326 },
    );
    expect(payloadOf(fixes.explore({ time: times })).timeLabels).toHaveLength(24);
    expect(payloadOf(fixes.explore({ time: times, time_kwds: { period: "year" } })).timeLabels).toEqual([
      "2020",
      "2021",
    ]);
  });

  test("past its budget a map samples rows or simplifies shapes, and says so", () => {
    const x = Array.from({ length: 500 }, (_, i) => i / 100);
    const points = new GeoDataFrame({ x }, { geometry: points_from_xy(x, x), crs: 4326 });
    const sampled = layerOf(points.explore({ max_features: 100 }));
    expect(sampled).toMatchObject({
      shapes: { size: 100 },
      notice: expect.stringMatching(/100 of 500.*max_features/),
    });
    expect(new Set(textsOf(sampled.fields[0])).size).toBe(100);
    const simplified = layerOf(points.to_crs(3857).buffer(20_000).explore({ max_vertices: 15_000 }));
    expect(simplified).toMatchObject({
      shapes: { size: 500 },
      notice: expect.stringContaining("simplified"),
    });
    expect(simplified.shapes.vertexCount).toBeLessThanOrEqual(15_000);
  });

  test.each([
    [{ toolip: true }, /Did you mean "tooltip"/],
    [{ tooltip: ["nmae"] }, /no column "nmae"/],
    [{ style_kwds: { fillcolor: "red" } }, /Did you mean "fillColor"/],
    [{ style_kwds: { opacity: 50 } }, /from 0 to 1/],
    [{ style_kwds: { color: "red;background:url(x)" } }, /must be a colour/],
    [{ marker_kwds: { icon: "hous" } }, /must be one of "home"/],
    [{ cluster: true }, /cluster is for single points/],
    [{ time: "name" }, /to_datetime/],
    [{ width: '100px" onload="x' }, /width must be/],
    [{ tiles: "https://example.org/{z}/{x}/{y}.png" }, /need a credit/],
    [{ tiles: "javascript:/{z}/{x}/{y}", attr: "x" }, /starts with http/],
    [{ m: {} }, /m must be a map/],
  ])("%j is refused with a remedy", (options, message) => {
    expect(() => squares().explore(options)).toThrow(message);
  });
});

describe("the map as a value", () => {
  test("m gains the layer and is returned", () => {
    const map = new InteractiveMap({ height: 300 });
    expect(squares().explore("value", { m: map })).toBe(map);
    squares().geometry.explore({ m: map, name: "edges" });
    expect(inspect(map)).toBe('InteractiveMap of "value" (3 features), "edges" (3 features)');
  });

  test("its bundle has a picture, and its page loads nothing", () => {
    const bundle = squares().explore({ tiles: null })[DISPLAY]();
    expect(Buffer.from(bundle["image/png"], "base64").toString("latin1", 1, 4)).toBe("PNG");
    expect(bundle["text/html"]).not.toMatch(/<(script|link|img|iframe)[^>]* (src|href)="(?!data:)/);
    expect(bundle["text/html"]).not.toContain("<!--");
  });

  test("save chooses the format by the name", async () => {
    const path = (name) => join(scratchFolder(), name);
    const [page, picture] = [path("map.html"), path("map.PNG")];
    await Promise.all([squares().explore().save(page), squares().explore().save(picture)]);
    expect(readFileSync(page, "utf8")).toMatch(/^<!doctype html>/);
    expect(readFileSync(picture).toString("latin1", 1, 4)).toBe("PNG");
    await expect(squares().explore().save(path("map.pdf"))).rejects.toThrow(/\.html or \.png/);
  });

  test("tiles are OpenStreetMap's unless the setting names others", () => {
    vi.stubEnv("GEONOTE_TILES", "");
    expect(payloadOf(squares().explore()).tiles).toMatchObject({
      url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
      attribution: "© OpenStreetMap contributors",
      attributionUrl: "https://www.openstreetmap.org/copyright",
    });
    vi.stubEnv("GEONOTE_TILES", "http://127.0.0.1:1/{z}/{x}/{y}.png");
    expect(payloadOf(squares().explore()).tiles.url).toBe("http://127.0.0.1:1/{z}/{x}/{y}.png");
    vi.stubEnv("GEONOTE_TILES", "none");
    expect(payloadOf(squares().explore()).tiles).toBeNull();
    expect(warningsOf(() => squares().explore({ tiles: "CartoDB positron" })).join()).toMatch(/watermarks/);
  });
});
