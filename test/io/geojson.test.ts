import { describe, expect, test } from "vitest";
import { DataFrame, from_features, GeoDataFrame, Point, read, read_batches } from "../../src/index.js";
import { JsonDocument } from "../../src/io/geojson/document.js";
import { collection, columnsOf, feature, fileOf, outcomeOf, typesOf } from "./files.js";

const json = (text, options) => read(Buffer.from(text), options);

describe("reading", () => {
  test("properties keep their kinds", async () => {
    const frame = await json(`{"features":[
      {"id":"a","properties":{"n":1,"big":9007199254740993,"x":1.0,"t":"é\\n\\u00e9\\"","day":"2020-01-02","naive":"2020-01-02T03:04:05","zoned":"2020-01-02T03:00:00+01:00","list":[1,2],"any":1,"__proto__":true},"geometry":null},
      {"properties":{"zoned":"2020-01-02T03:00:00-05:00","n":null,"x":NaN,"any":"one","late":{"k":1}},"geometry":{"coordinates":[1,2,3],"type":"Point"}}],"type":"FeatureCollection"}`);
    expect(typesOf(frame).join(" ")).toBe(
      "string integer integer float string date datetime instant list mixed bool struct geometry",
    );
    expect(columnsOf(frame)).toMatchObject({
      id: ["a", null],
      n: [1, null],
      big: [9007199254740993n, null],
      t: ['é\né"', null],
      zoned: ["2020-01-02T02:00:00.000Z", "2020-01-02T08:00:00.000Z"],
      any: [1, "one"],
      late: [null, { k: 1 }],
      geometry: [null, "POINT Z (1 2 3)"],
    });
  });

  const [a, b] = [1, 2].map((n) => JSON.stringify(feature({ n })));
  test.each([
    ["lines", `${a}\r\n\r\n${b}`],
    ["record separators", `\x1e${a}\n\x1e${b}\n`],
    ["an array", `[${a},${b}]`],
    ["two collections", [a, b].map((text) => collection([JSON.parse(text)])).join("\n")],
    [
      "records with a geometry",
      '{"n":1,"geometry":{"type":"Point","coordinates":[1,2]}}\n{"n":2,"geometry":{"type":"Point","coordinates":[1,2]}}',
    ],
    ["records with WKT", '[{"n":1,"wkt":"POINT (1 2)"},{"n":2,"wkt":"POINT (1 2)"}]'],
    ["UTF-16", Buffer.from(`\ufeff[${a},${b}]`, "utf16le")],
  ])("%s", async (_, text) =>
    expect(columnsOf(await json(text))).toEqual({ n: [1, 2], geometry: ["POINT (1 2)", "POINT (1 2)"] }),
  );

  test("the result is the same wherever the text is cut in two", async () => {
    const shapes = {
      type: "GeometryCollection",
      geometries: [
        {
          coordinates: [
            [1.5e-7, -2],
            [3, 4],
          ],
          type: "LineString",
        },
        { type: "MultiPoint", coordinates: [[1, 2]] },
      ],
    };
    const text = Buffer.from(
      collection(
        [
          { ...feature({ a: 12.5, b: 'x\\"é', c: [true, null], d: false }, shapes), id: 10 },
          feature({ a: -1e21 }, null),
        ],
        { count: 1234 },
      ) + a,
    );
    const parse = async (cut) => {
      const window = {
        source: { label: "x" },
        bytes: Buffer.alloc(1),
        end: 0,
        offset: 0,
        isLast: false,
        fraction: 0,
      };
      window.slide = async (start) => {
        window.offset += start;
        window.isLast = window.end > 0;
        window.bytes = Buffer.concat([
          text.subarray(window.offset, window.isLast ? text.length : cut),
          Buffer.alloc(1),
        ]);
        window.end = window.bytes.length - 1;
      };
      const document = new JsonDocument(window, null);
      await document.read(Infinity, () => {});
      const { columns, store } = document.rows.finish();
      return [
        columns.map(([name, column]) => [name, column.dtype, column.get(0), column.get(1), column.get(2)]),
        [...store.types],
        [...store.xy],
        document.members.get("count"),
      ];
    };
    const whole = await parse(text.length);
    expect(whole.slice(1)).toEqual([[7, 0, 1], [1.5e-7, -2, 3, 4, 1, 2, 1, 2], 1234]);
    for (let cut = 1; cut < text.length; cut++) expect(await parse(cut), `at ${cut}`).toEqual(whole);
  });

  test("a collection cut short anywhere is an error, never a shorter frame", async () => {
    const text = collection([feature({ n: 1 }), feature({ n: 2 })]);
    for (let end = 2; end < text.length; end++)
      await expect(json(text.slice(0, end))).rejects.toThrow(/truncated|not valid GeoJSON/);
  });

  test("the CRS is the file's, the option's, or degrees with a warning if they cannot be", async () => {
    const projected = [feature({}, { type: "Point", coordinates: [7e5, 7e5] })];
    const crs = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::2157" } };
    const late = JSON.stringify({ features: [...projected, ...projected], crs });
    expect((await json(late)).crs.to_epsg()).toBe(2157);
    expect((await json(late, { rows: 1 })).crs.to_epsg()).toBe(2157);
    for await (const batch of read_batches(Buffer.from(late), { batch_size: 1 }))
      expect(batch.crs.to_epsg()).toBe(2157);
    await expect(json(late, { crs: 4326 })).rejects.toThrow(/says that it is in EPSG:2157/);
    expect((await json(collection(projected), { crs: 2157 })).crs.to_epsg()).toBe(2157);
    expect((await outcomeOf(() => json(collection(projected)))).warned).toMatch(/names no CRS.*do not fit/);
  });

  test.each([
    ['{"error":{"code":400}}', /JSON, but not GeoJSON.*"error"/],
    ['{"features":[{"attributes":{},"geometry":{"x":1,"y":2}}]}', /Esri JSON.*f=geojson/],
    [
      collection([
        feature(
          {},
          {
            type: "Polygon",
            coordinates: [
              [0, 0],
              [1, 1],
            ],
          },
        ),
      ]),
      /line 1, expected "\["/,
    ],
    [collection([feature({}, { type: "Circle", coordinates: [0, 0] })]), /geometry type.*Circle/],
    [collection([feature({ a: "NEST" })]).replace('"NEST"', "[".repeat(50_000)), /limits.max_nesting/],
  ])("%#: what is no GeoJSON is explained", (text, message) =>
    expect(read(fileOf("a.geojson", text))).rejects.toThrow(message),
  );

  test("open rings are closed, and a service's limit is passed on", async () => {
    const open = {
      type: "Polygon",
      coordinates: [
        [
          [0, 0],
          [1, 0],
          [1, 1],
        ],
      ],
    };
    const { result, warned } = await outcomeOf(() =>
      json(collection([feature({}, open)], { properties: { exceededTransferLimit: true } })),
    );
    expect(result.geometry.iloc(0).wkt).toBe("POLYGON ((0 0, 1 0, 1 1, 0 0))");
    expect(warned).toMatch(/only part of its layer/);
  });
});

describe("text and objects", () => {
  const frame = () =>
    new GeoDataFrame(
      { k: ["a", "b"], n: [2n ** 60n, null], at: [new Date(0), null] },
      { geometry: [new Point(1, 2), null], crs: 3857 },
    ).set_index("k");

  test("to_json holds dates, bigints, labels and the CRS", () => {
    expect(frame().to_json({ na: "drop", show_bbox: true })).toBe(
      '{"type":"FeatureCollection","features":[{"id":"a","type":"Feature","properties":{"n":1152921504606846976,"at":"1970-01-01T00:00:00Z"},"geometry":{"type":"Point","coordinates":[1,2]},"bbox":[1,2,1,2]},' +
        '{"id":"b","type":"Feature","properties":{},"geometry":null}],"bbox":[1,2,1,2],"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::3857"}}}',
    );
    expect(new DataFrame({ a: [1, null] }).to_json()).toBe('[{"a":1},{"a":null}]');
  });

  test("to_geo_dict reprojects on request, and from_features undoes it", () => {
    const inDegrees = frame().to_geo_dict({ to_wgs84: true, drop_id: true });
    expect(Object.keys(inDegrees.features[0])).toEqual(["type", "properties", "geometry"]);
    expect(inDegrees.features[0].geometry.coordinates[0]).toBeCloseTo(180 / Math.PI / 6378137, 12);
    const back = from_features(frame().to_geo_dict(), { columns: ["n"] });
    expect([columnsOf(back), back.crs.to_epsg()]).toEqual([
      { n: [2n ** 60n, null], geometry: ["POINT (1 2)", null] },
      3857,
    ]);
    expect(() => from_features([{ lon: 1 }])).toThrow(/item 0 .* no "geometry"/);
  });
});
