import { readFileSync } from "node:fs";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import * as geonote from "../../src/index.js";
import { needs, scratchFolder, serve, shared, warningsOf } from "../harness/index.js";

const { datasets, read } = geonote;

afterEach(() => vi.unstubAllEnvs());

/** Points the download at a local mirror, and the cache at an empty folder. */
async function mirror(content) {
  const asked = [];
  const server = await serve((request, response) => asked.push(request.url) && response.end(content));
  onTestFinished(server.close);
  vi.stubEnv("GEONOTE_DATASETS_URL", server.url);
  vi.stubEnv("GEONOTE_CACHE_DIR", scratchFolder());
  return asked;
}

test.each([...datasets.list()].filter(({ name }) => name !== "nybb"))(
  "$name opens without a warning, as described",
  async ({ name, opens, description }) => {
    let data;
    expect(
      await warningsOf(async () => (data = await geonote[opens](await datasets.get_path(name)))),
    ).toEqual([]);
    const count = /^[\d,]+/.exec(description)?.[0];
    if (count) expect(data.size).toBe(Number(count.replace(",", "")));
    const columns = /: ([\w, ]+)$/.exec(description)?.[1].split(", ");
    if (columns) expect(data.columns.filter((column) => column !== "geometry")).toEqual(columns);
    if (opens === "read") expect(data.crs.to_epsg()).toBe(4326);
  },
);

test("a slip names the nearest sample", () =>
  expect(datasets.get_path("countrys")).rejects.toThrow(/Did you mean "countries"/));

test("a download with the wrong checksum is refused", async () => {
  await mirror("<html>Moved");
  await expect(datasets.get_path("nybb")).rejects.toThrow(/checksum differs. Put a copy/);
});

needs("shared")("nybb", () => {
  test("is downloaded once", async () => {
    const asked = await mirror(readFileSync(shared("tutorial/nybb_16a.zip")));
    await datasets.get_path("nybb");
    expect((await read(await datasets.get_path("nybb"))).size).toBe(5);
    expect(asked).toEqual(["/nybb_16a.zip"]);
  });
});
