import { inspect } from "node:util";
import { box, DataFrame, GeoDataFrame, LineString, MultiPoint, Point, Polygon, Series } from "geonote";
import { describe, expect, test } from "vitest";
import { decoded, DISPLAY } from "./pictures.js";

describe("tables", () => {
  const frame = new GeoDataFrame(
    { name: ["Ann", null], share: [0.5, 12.25] },
    { geometry: [new Point(1, 2), null], crs: 4326 },
  );

  test("print as aligned text", () => {
    const text = [
      "   name  share  geometry",
      "0  Ann    0.50  POINT (1 2)",
      "1  null  12.25  null",
      "[2 rows × 3 columns, EPSG:4326]",
    ].join("\n");
    expect([inspect(frame), String(frame), frame[DISPLAY]()["text/plain"]]).toEqual([text, text, text]);
    expect(inspect(frame.set_index("name").get("share"))).toBe(
      "name  share\nAnn    0.50\nnull  12.25\n[2 values, float]",
    );
  });

  test("show only their ends when long or wide, unless asked for all", () => {
    const long = new Series(Array.from({ length: 1000 }, (_, i) => i * 2));
    expect(String(long).split("\n").slice(4, 7)).toEqual(["  4     8", "  …     …", "995  1990"]);
    expect(long.to_string().split("\n")).toHaveLength(1001);
    expect(inspect({ long })).toBe("{ long: <Series: 1,000 values, integer> }");
    const wide = new DataFrame(Object.fromEntries(Array.from({ length: 50 }, (_, i) => [`c${i}`, [i]])));
    expect(String(wide)).toMatch(/c9 {2}… {2}c40/);
    expect(wide.to_string({ max_cols: 2, index: false })).toBe(
      "c0  …  c49\n 0  …   49\n[1 row × 50 columns]",
    );
  });

  test("never show a small number as zero, nor round a large integer", () => {
    expect(
      new Series([1e-9, 1e12, 0.00025]).to_string({ index: false }).split(/\s+/).slice(1, 4).map(Number),
    ).toEqual([1e-9, 1e12, 0.00025]);
    expect(String(new Series([2n ** 62n + 1n]))).toContain("4611686018427387905");
  });

  test("keep markup and control characters as text", () => {
    const text = `<img src=x onerror="f('&')">`;
    const hostile = new DataFrame({ [text]: [text], other: ["a\n\x1b[2J"] }).set_index(text, { drop: false });
    const { "text/html": html, "text/plain": plain } = hostile[DISPLAY]();
    expect(html.split("&lt;img src=x onerror=&quot;f(&#39;&amp;&#39;)&quot;&gt;")).toHaveLength(5);
    expect(html).not.toContain("<img");
    expect(plain).toContain("a\\n\\u001b[2J");
  });

  test("without rows keep their header", () => {
    expect(String(frame.head(0))).toBe("  name  share  geometry\n[0 rows × 3 columns, EPSG:4326]");
  });
});

describe("geometries", () => {
  test("draw themselves, north up and with their holes", async () => {
    const shape = new Polygon(box(0, 0, 10, 10).exterior.coords, [box(1, 6, 4, 9).exterior.coords]);
    const { width, height, data } = await decoded(shape[DISPLAY]()["image/svg+xml"]);
    const isFilled = (x, y) => data[4 * (Math.round(y * height) * width + Math.round(x * width)) + 3] > 0;
    expect([isFilled(0.27, 0.27), isFilled(0.27, 0.73), isFilled(0.73, 0.27)]).toEqual([false, true, true]);
  });

  test("with no extent still show, and empty ones are text", async () => {
    for (const shape of [
      new Point(3, 4),
      new LineString([
        [0, 1],
        [5, 1],
      ]),
    ]) {
      expect((await decoded(shape[DISPLAY]()["image/svg+xml"])).data.some((value) => value > 0)).toBe(true);
    }
    expect(new Polygon()[DISPLAY]()).toEqual({ "text/plain": "<POLYGON EMPTY>" });
    expect(inspect([new Point(3, 4)])).toBe("[ <POINT (3 4)> ]");
  });

  test("of very many parts stay small", () => {
    const cloud = new MultiPoint(Array.from({ length: 50_000 }, (_, i) => [Math.sin(i), Math.cos(i * 1.7)]));
    expect(JSON.stringify(cloud[DISPLAY]()).length).toBeLessThan(100_000);
  });
});
