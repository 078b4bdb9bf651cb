import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  GeonoteError,
  limits,
  Raster,
  raster_info,
  read_raster,
  read_raster_stack,
  sample_raster,
  Transformer,
  points_from_xy,
} from "../../src/index.js";
import { expectClose, needs, scratchFolder, serve, warningsOf } from "../harness/index.js";
import { cellsOf, expectCells, hills } from "./fixtures.js";

const folder = scratchFolder();
const at = (name) => join(folder, name);
const translate = (from, to, flags) =>
  execFileSync("gdal_translate", ["-q", ...flags.split(" "), at(from), at(to)]);
const dem = hills({ hole: true });
await dem.to_file(at("dem.tif"));

needs("gdal")("files that GDAL wrote", () => {
  test.each([
    ["plain-tiles.tif", "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"],
    ["plain-strips.tif", "-co BLOCKYSIZE=7"],
    ["plain-big-endian.tif", "-co ENDIANNESS=BIG"],
    ["lzw.tif", "-co COMPRESS=LZW -co PREDICTOR=3"],
    ["zstd.tif", "-co COMPRESS=ZSTD -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32"],
    ["packbits.tif", "-co COMPRESS=PACKBITS -co BLOCKYSIZE=7"],
    ["big.tif", "-co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2"],
    ["point.tif", "-mo AREA_OR_POINT=Point"],
    ["world.tif", "-co PROFILE=BASELINE -co TFW=YES"],
    ["grid.bil", "-of EHdr"],
    ["grid.asc", "-of AAIGrid"],
  ])("%s is read whole, in part and at points", async (name, flags) => {
    translate("dem.tif", name, flags);
    const raster = await read_raster(at(name));
    expectClose(raster.transform, dem.transform, 1e-12);
    expect(raster.crs.to_epsg()).toBe(32619);
    expectCells(cellsOf(raster), cellsOf(dem), name.endsWith(".asc") ? 1e-9 : 0);

    const part = await read_raster(at(name), { bbox: [300310, 4600610, 301190, 4601190] });
    expect(part.bounds).toEqual([300300, 4600600, 301200, 4601200]);
    expect(cellsOf(part)).toEqual(
      cellsOf(raster).filter((_, i) => i % 60 >= 10 && i % 60 < 40 && i >= 600 && i < 1800),
    );
    const points = [dem.xy(0, 0), dem.xy(20, 35), dem.xy(49, 59), dem.xy(-1, 3)];
    expectClose((await sample_raster(at(name), points)).to_list(), [
      cellsOf(dem)[0],
      null,
      cellsOf(dem).at(-1),
      null,
    ]);
  });

  test.each([
    ["cut-plain.tif", "-of GTiff"],
    ["cut-cog.tif", "-of COG"],
    ["cut.bil", "-of EHdr"],
    ["cut.asc", "-of AAIGrid"],
  ])("%s is an error when it is cut short", async (name, flags) => {
    translate("dem.tif", name, flags);
    const bytes = readFileSync(at(name));
    for (const length of [0, 6, 100, bytes.length >> 1, bytes.length - 40]) {
      writeFileSync(at(name), bytes.subarray(0, length));
      const error = await read_raster(at(name)).catch((error) => error);
      expect(error, `${length} bytes`).toBeInstanceOf(GeonoteError);
      expect(error.message).toContain(name);
    }
  });

  test.each(["-co TILED=YES", "-co BLOCKYSIZE=100"])(
    "a part of a large uncompressed file (%s) holds the cells that GDAL cuts out",
    async (layout) => {
      translate("dem.tif", "large.tif", `-outsize 1800 1500 -r bilinear ${layout}`);
      translate("large.tif", "cut-out.tif", "-srcwin 130 70 1000 1400 -co COMPRESS=DEFLATE");
      const cut = await read_raster(at("cut-out.tif"));
      const part = await read_raster(at("large.tif"), { bbox: cut.bounds });
      expect(part.bounds).toEqual(cut.bounds);
      expectCells(cellsOf(part), cellsOf(cut));
    },
  );

  test("one too large for memory is refused before allocation, and still opens in parts", async () => {
    const flags =
      "-q -outsize 200000 200000 -ot Float32 -a_srs EPSG:32619 -a_ullr 0 200000 200000 0 -co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=1024 -co BLOCKYSIZE=1024 -co BIGTIFF=YES";
    execFileSync("gdal_create", [...flags.split(" "), at("huge.tif")]);
    await expect(read_raster(at("huge.tif"))).rejects.toThrow(/160,000,000,000 bytes.*bbox.*overview/);
    expect((await raster_info(at("huge.tif"))).width).toBe(200_000);
    expect((await read_raster(at("huge.tif"), { bbox: [0, 0, 10, 20] })).stats().count).toBe(200);
  });

  test.each([
    "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-96 +x_0=1000 +datum=NAD83 +units=us-ft",
    "+proj=aea +lat_1=20 +lat_2=60 +lat_0=10 +lon_0=-90 +datum=WGS84",
    "+proj=stere +lat_0=90 +lat_ts=71 +lon_0=-40 +datum=WGS84",
    "+proj=sinu +R=6371007.181",
    "+proj=moll +lon_0=10 +datum=WGS84",
  ])("the CRS %s is read and written", async (crs) => {
    const degrees = (definition) =>
      String(
        execFileSync("gdaltransform", ["-output_xy", "-t_srs", "EPSG:4326", definition], { input: "0 0" }),
      )
        .trim()
        .split(" ")
        .map(Number);
    execFileSync("gdal_translate", ["-q", "-a_srs", crs, at("dem.tif"), at("custom.tif")]);
    const raster = await read_raster(at("custom.tif"));
    const corner = degrees(at("custom.tif"));
    expectClose(Transformer.from_crs(raster.crs, 4326).transform(300000, 4601500), corner, 0, 2e-5);
    await raster.to_file(at("again.tif"));
    expectClose(degrees(at("again.tif")), corner, 0, 1e-9);
  });

  test("scale and offset apply unless raw, and never to nodata", async () => {
    await new Raster([[10, -1, 30]], { dtype: "int16", nodata: -1, crs: 32619 }).to_file(at("counts.tif"));
    translate("counts.tif", "scaled.tif", "-a_scale 0.5 -a_offset 100");
    expect(cellsOf(await read_raster(at("scaled.tif")))).toEqual([105, null, 115]);
    expect(cellsOf(await read_raster(at("scaled.tif"), { raw: true }))).toEqual([10, null, 30]);
    expect((await sample_raster(at("scaled.tif"), [[2.5, 0.5]])).to_list()).toEqual([115]);
  });

  test("over HTTP, bbox and overview fetch a small share of a COG", async () => {
    translate(
      "dem.tif",
      "cog.tif",
      "-of COG -outsize 1920 1600 -co COMPRESS=NONE -co BLOCKSIZE=128 -co RESAMPLING=NEAREST",
    );
    const bytes = readFileSync(at("cog.tif"));
    let sent = 0;
    const server = await serve((request, response) => {
      if (request.url !== "/cog.tif") return response.writeHead(404).end();
      const [, from, to] = /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? "") ?? [];
      const part = from === undefined ? bytes : bytes.subarray(Number(from), Number(to || Infinity) + 1);
      const range = from && {
        "content-range": `bytes ${from}-${Number(from) + part.length - 1}/${bytes.length}`,
      };
      if (request.method === "GET") sent += part.length;
      response
        .writeHead(range ? 206 : 200, { "accept-ranges": "bytes", "content-length": part.length, ...range })
        .end(part);
    });
    try {
      const cell = await read_raster(`${server.url}/cog.tif`, { bbox: [300901, 4600301, 300929, 4600329] });
      expect(new Set(cell.band(1))).toEqual(new Set([cellsOf(dem)[39 * 60 + 30]]));
      const small = await read_raster(`${server.url}/cog.tif`, { overview: 4 });
      expect([small.width, small.height, small.bounds]).toEqual([120, 100, dem.bounds]);
      expect(sent).toBeLessThan(bytes.length / 10);
    } finally {
      await server.close();
    }
  });
});

test.each([
  ["bil", [1, 2, 5, 6, 3, 4, 7, -8]],
  ["bip", [1, 5, 2, 6, 3, 7, 4, -8]],
  ["bsq", [1, 2, 3, 4, 5, 6, 7, -8]],
])("two big-endian bands laid out as %s", async (layout, numbers) => {
  const header = `BYTEORDER M,LAYOUT ${layout},NROWS 2,NCOLS 2,NBANDS 2,NBITS 16,PIXELTYPE SIGNEDINT,ULXMAP 5,ULYMAP 15,XDIM 10,YDIM 10`;
  writeFileSync(at(`${layout}.hdr`), header.replaceAll(",", "\n"));
  writeFileSync(at(`${layout}.${layout}`), Buffer.from(Int16Array.from(numbers).buffer).swap16());
  const raster = await read_raster(at(`${layout}.${layout}`));
  expect([cellsOf(raster, 1), cellsOf(raster, 2)].flat()).toEqual([1, 2, 3, 4, 5, 6, 7, -8]);
  expect(raster.bounds).toEqual([0, 0, 20, 20]);
});

test("the memory limit also holds for rasters that are computed", () => {
  expect(limits.max_raster_bytes).toBe(2 ** 31);
  expect(() => dem.resample({ resolution: 0.001 })).toThrow(/larger cells/);
  expect(() => dem.to_crs(3857, { resolution: 0.001 })).toThrow(/larger cells/);
});

test("our own GeoTIFF is an error when it is cut short", async () => {
  const bytes = readFileSync(at("dem.tif"));
  for (let length = 4; length < bytes.length; length += 397)
    await expect(read_raster(bytes.subarray(0, length)), `${length} bytes`).rejects.toThrow(GeonoteError);
});

describe("a dated folder", () => {
  const stackOf = async (names, options) => {
    const days = scratchFolder();
    for (const [i, name] of names.entries())
      await new Raster([[i + 1]], { crs: 32619 }).to_file(join(days, name));
    return read_raster_stack(days, options);
  };
  const point = points_from_xy([0.5], [0.5], { crs: 32619 });

  test("takes dates from names, and counts back over a leap day", async () => {
    const stack = await stackOf(["t_20200228.tif", "MOD.A2020060.h12.tif", "2020-03-01_v2.tif"]);
    expect(stack.dates).toEqual(["2020-02-28", "2020-02-29", "2020-03-01"]);
    const [row] = await stack.sample(point, { date: ["1/3/2020"], dayfirst: true, days_before: 2 });
    expect(row).toMatchObject({ value: 3, value_1: 2, value_2: 1, count: 3, mean: 2, range: 2 });
  });

  test("refuses two files of one day, and warns of undated ones", async () => {
    const names = ["tmin_20200101.tif", "tmax_20200101.tif"];
    await expect(stackOf(names)).rejects.toThrow(/both dated 2020-01-01.*match/);
    expect((await stackOf(names, { match: "tmax" })).size).toBe(1);
    expect(await warningsOf(() => stackOf([names[0], "normals.tif"]))).toEqual([
      expect.stringContaining("normals.tif"),
    ]);
  });
});
