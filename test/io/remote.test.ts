import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { read, read_batches } from "../../src/index.js";
import { setHost } from "../../src/support/host.js";
import { serve } from "../harness/index.js";
import { columnsOf, freshPath } from "./files.js";
import { squares } from "./stores/frames.js";

const folder = dirname(freshPath("a"));
const SIDE = 200;
const bbox = [10.2, 120.2, 11.5, 120.8];
const inBox = [120 * SIDE + 10, 120 * SIDE + 11];

beforeAll(async () => {
  const frame = squares(SIDE);
  await frame.to_parquet(join(folder, "a.parquet"), { row_group_size: 1000, compression: "none" });
  await frame.to_file(join(folder, "a.fgb"), { spatial_index: true });
  for (const name of ["a.shp", "a.gpkg", "a.geojson", "a.feather"]) await frame.to_file(join(folder, name));
});

/** Serves the folder, and counts what it sends. */
async function site({ takesRanges = true, etag = () => "1" } = {}) {
  const sent = { bytes: 0, requests: 0 };
  const server = await serve((request, response) => {
    const path = join(folder, basename(new URL(request.url, server.url).pathname));
    if (!existsSync(path)) return response.writeHead(404).end();
    let bytes = readFileSync(path);
    const range = takesRanges && /bytes=(\d+)-(\d+)/.exec(request.headers.range ?? "");
    if (range) {
      const [start, last] = [Number(range[1]), Math.min(Number(range[2]), bytes.length - 1)];
      response.writeHead(206, {
        "content-range": `bytes ${start}-${last}/${bytes.length}`,
        etag: etag(sent.requests),
      });
      bytes = bytes.subarray(start, last + 1);
    }
    sent.bytes += bytes.length;
    sent.requests++;
    response.end(bytes);
  });
  onTestFinished(server.close);
  return { url: server.url, sent };
}

const idsOf = (frame) =>
  frame
    .get("id")
    .to_list()
    .sort((a, b) => a - b);

test.each([
  ["a.parquet", { bbox }, inBox],
  ["a.parquet", { where: "id BETWEEN 30000 AND 30001" }, [30000, 30001]],
  ["a.parquet", { rows: [20000, 20002] }, [20000, 20001]],
  ["a.fgb", { bbox }, inBox],
])("%s with %j fetches under a tenth of the file", async (name, options, ids) => {
  const { url, sent } = await site();
  expect(idsOf(await read(`${url}/${name}`, options))).toEqual(ids);
  expect(sent.bytes).toBeLessThan(readFileSync(join(folder, name)).length / 10);
  expect(sent.requests).toBeLessThan(15);
});

test.each(["a.parquet", "a.fgb", "a.shp", "a.gpkg", "a.geojson", "a.feather"])(
  "%s reads the same from any server, and in batches",
  async (name) => {
    for (const takesRanges of [true, false]) {
      const frame = await read(`${(await site({ takesRanges })).url}/${name}?key=1`, { bbox });
      expect([idsOf(frame), frame.crs.to_epsg()]).toEqual([inBox, 2157]);
    }
    let [count, sum] = [0, 0];
    for await (const batch of read_batches(join(folder, name), { batch_size: 7000 })) {
      expect(batch.size).toBeLessThanOrEqual(7000);
      [count, sum] = [count + batch.size, sum + batch.get("id").sum()];
    }
    expect([count, sum]).toEqual([SIDE ** 2, (SIDE ** 2 * (SIDE ** 2 - 1)) / 2]);
    expect(
      columnsOf(
        await read(join(folder, name), { where: "id = 7", columns: ["name"], ignore_geometry: true }),
      ),
    ).toEqual({ name: ["cell 7"] });
  },
);

test("a file that changes between requests is an error, which does not show the query", async () => {
  const { url } = await site({ etag: String });
  const error = await read(`${url}/a.parquet?key=hunter2`).catch((thrown) => thrown);
  expect(error.message).toMatch(/a.parquet.* changed on the server/);
  expect(error.message).not.toContain("hunter2");
});

test("a download that breaks off is an error", async () => {
  const server = await serve((_, response) =>
    response.writeHead(200, { "content-length": 99 }).write("a,b\n1,2\n", () => response.destroy()),
  );
  onTestFinished(server.close);
  await expect(read(`${server.url}/a.csv`)).rejects.toThrow(/Cannot download .*a.csv/);
});

test("an interrupt stops a read", async () => {
  onTestFinished(setHost({ signal: AbortSignal.abort() }));
  await expect(read(join(folder, "a.geojson"))).rejects.toThrow(/abort/);
});
