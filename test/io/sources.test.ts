import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { box, GeoSeries, list_layers, Point, read, read_batches, read_csv } from "../../src/index.js";
import { limits } from "../../src/support/limits.js";
import { serve } from "../harness/index.js";
import { collection, columnsOf, feature, fileOf, freshPath } from "./files.js";

const towns = Buffer.from(
  collection(
    ["Ayr", "Bath", "Cork", "O'Fallon", null].map((name, i) =>
      feature(
        { name, pop: i === 1 ? null : i * 10, day: `2020-01-0${i + 1}` },
        { type: "Point", coordinates: [i, i] },
      ),
    ),
  ),
);

describe("sources", () => {
  test("the format comes from the content, wherever that is", async () => {
    const zip = zipSync({
      "data/towns.GEOJSON": towns,
      "__MACOSX/data/._towns.GEOJSON": Buffer.from("x"),
      "README.txt": Buffer.from("Read me"),
    });
    const server = await serve((request, response) =>
      response.end(request.url.includes("zip") ? zip : towns),
    );
    onTestFinished(server.close);
    const path = fileOf("towns.geojson", towns);
    const sources = [
      towns,
      new Uint8Array(towns).buffer,
      towns.toString(),
      gzipSync(towns),
      zip,
      fileOf("wrong.csv", towns),
      `${fileOf("a.zip", zip)}!data/towns.GEOJSON`,
      pathToFileURL(path),
      dirname(path),
      `${server.url}/query?f=json`,
      `${server.url}/a.zip`,
    ];
    for (const source of sources) expect((await read(source)).size).toBe(5);
  });

  test("each file of a folder is a layer", async () => {
    const folder = dirname(fileOf("a.geojson", towns));
    writeFileSync(
      join(folder, "b.geojson"),
      collection([
        feature(
          {},
          {
            type: "LineString",
            coordinates: [
              [0, 0],
              [1, 1],
            ],
          },
        ),
      ]),
    );
    expect(columnsOf(await list_layers(folder))).toEqual({
      name: ["a", "b"],
      geometry_type: ["Point", "LineString"],
    });
    expect((await read(folder, { layer: 1 })).size).toBe(1);
    await expect(read(folder, { layer: "bb" })).rejects.toThrow(/no layer "bb". Did you mean "b"/);
  });

  test("a missing file names the folder and the nearest file", async () => {
    const path = fileOf("towns.geojson", towns);
    await expect(read(path.replace("towns", "town"))).rejects.toThrow(
      /^There is no file .* Did you mean ".*towns.geojson"\?$/,
    );
    await expect(read("nowhere/a.shp")).rejects.toThrow(/taken from the folder .* There is no folder/);
    await expect(read(Promise.resolve(path))).rejects.toThrow(/await/);
  });

  test.each([
    [
      "a.zip",
      "<!DOCTYPE html><html><title>404 Not Found</title>",
      /a web page \("404 Not Found"\), not data/,
    ],
    ["a.gpkg", "version https://git-lfs.github.com/spec/v1\noid sha256:1", /git lfs pull/],
    ["a.geojson", "", /is empty/],
    ["notes.md", "# Notes\nNothing here.", /is not geodata in a format that geonote knows/],
    ["notes.txt", "Dear reader\nnothing here.\n", /is not geodata/],
    ["a.shp", "hello", /named like ESRI Shapefile/],
    ["a.tif", "II*\0", /read_raster/],
    ["a.shx", "\0\0\x27\x0a", /Read the .shp/],
    ["a.xml", "<rss></rss>", /starts with <rss>/],
    ["a.zip", zipSync({ "a.pdf": towns }), /no vector data or table in it: it holds "a.pdf"/],
    ["a.zip", zipSync({ "a.geojson": towns }).slice(0, 100), /truncated/],
    ["a.geojson.gz", gzipSync(towns).subarray(0, 60), /truncated/],
  ])("%s that is something else: %#", async (name, content, message) => {
    const error = await read(fileOf(name, content)).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect([error.name, error.message.includes(name), error.message.includes("\n")]).toEqual([
      "GeonoteError",
      true,
      false,
    ]);
  });

  test("read_csv refuses what is plainly no CSV", async () => {
    await expect(read_csv(fileOf("a.csv", "<html><body>Sign in"))).rejects.toThrow(/web page/);
    await expect(read_csv(fileOf("a.csv", Buffer.from([1, 0, 2, 3, 0, 0, 7, 200])))).rejects.toThrow(
      /binary/,
    );
    await expect(read_csv(fileOf("a.csv", towns))).rejects.toThrow(/holds GeoJSON.*read\(/);
  });

  test("a server's error names the status", async () => {
    const server = await serve((_, response) => response.writeHead(404).end());
    onTestFinished(server.close);
    await expect(read(`${server.url}/a.geojson`)).rejects.toThrow(/404/);
  });

  test("unpacking stops at the limit", async () => {
    const before = limits.max_unpacked_bytes;
    onTestFinished(() => void (limits.max_unpacked_bytes = before));
    limits.max_unpacked_bytes = 100;
    for (const packed of [gzipSync(towns), zipSync({ "a.geojson": towns })])
      await expect(read(packed)).rejects.toThrow(/raise limits.max_unpacked_bytes/);
  });
});

describe("filters", () => {
  const xs = async (options, source = towns) => (await read(source, options)).geometry.x.to_list();

  test.each([
    ["pop >= 20", [2, 3, 4]],
    ["NOT pop >= 20", [0]],
    ["pop IS NULL OR name IS NULL", [1, 4]],
    ["name = 'O''Fallon' OR (20 > pop AND name <> 'x')", [0, 3]],
    ["\"name\" NOT IN ('Ayr', 'Cork')", [1, 3]],
    ["name LIKE '_a%h' OR name ILIKE '%R'", [0, 1]],
    ["day BETWEEN '2020-01-02' AND '2020-01-03'", [1, 2]],
  ])("where %s", async (where, expected) => expect(await xs({ where, columns: [] })).toEqual(expected));

  test("rows are counted after the other filters", async () => {
    expect(await xs({ rows: 2 })).toEqual([0, 1]);
    expect(await xs({ rows: 0 })).toEqual([]);
    expect(await xs({ rows: [1, null], where: "pop > 0" })).toEqual([3, 4]);
  });

  test("bbox and mask test the geometry itself, in any CRS", async () => {
    const path = freshPath("towns.shp");
    await (await read(towns)).to_file(path);
    for (const source of [towns, path]) {
      expect(await xs({ bbox: [1, 1, 2.5, 9] }, source)).toEqual([1, 2]);
      expect(await xs({ bbox: new Point(3, 3) }, source)).toEqual([3]);
      expect(
        await xs(
          {
            mask: new GeoSeries([box(-0.1, -0.1, 0.1, 0.1), box(3.9, 3.9, 5, 5)], { crs: 4326 }).to_crs(3857),
          },
          source,
        ),
      ).toEqual([0, 4]);
      expect(await xs({ bbox: [50, 50, 60, 60] }, source)).toEqual([]);
    }
    const diagonal = collection([
      feature(
        {},
        {
          type: "LineString",
          coordinates: [
            [0, 0],
            [9, 9],
          ],
        },
      ),
    ]);
    expect((await read(diagonal, { bbox: [0, 5, 1, 6] })).size).toBe(0);
  });

  test("columns come in the order asked for", async () => {
    expect((await read(towns, { columns: ["pop", "name"] })).columns).toEqual(["pop", "name", "geometry"]);
    expect((await read(towns, { ignore_geometry: true })).columns).toEqual(["name", "pop", "day"]);
  });

  test.each([
    [{ columns: ["nam"] }, /Did you mean "name"/],
    [{ where: "Pop > 1" }, /Did you mean "pop"/],
    [{ where: "pop = '1'" }, /is of type integer/],
    [{ where: "pop >" }, /expected a number or text/],
    [{ bbox: [3, 3, 1, 1] }, /minx, miny, maxx, maxy/],
    [{ rows: -1 }, /rows must be/],
    [{ sep: ";" }, /no option "sep"/],
    [{ layer: "x" }, /no layer "x"/],
  ])("%j is refused", (options, message) => expect(read(towns, options)).rejects.toThrow(message));

  test("batches are numbered on, and filtered", async () => {
    const labels = [];
    for await (const batch of read_batches(towns, { batch_size: 2, where: "name <> 'Bath'" }))
      labels.push([...batch.index]);
    expect(labels).toEqual([[0], [1, 2]]);
  });

  test("a property that only late features have can be asked for", async () => {
    const sparse = collection([...Array(1500).fill(feature({ a: 1 })), feature({ late: "x" })]);
    const found = [];
    for await (const batch of read_batches(sparse, { batch_size: 1000, where: "late = 'x'" }))
      found.push(batch.size);
    expect(found).toEqual([1]);
    expect((await read(sparse, { columns: ["late"], rows: 2 })).get("late").to_list()).toEqual([null, null]);
  });
});
