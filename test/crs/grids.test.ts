import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { points_from_xy, read_grid, Transformer } from "../../src/index.js";
import { expectClose, needs, python, scratchFolder, warningsOf } from "../harness/index.js";

/** An NTv2 file of one-degree cells. Each patch is [west, south, east, north, (lon, lat) => arc-seconds east and north]. */
function ntv2(patches, datums = ["DHDN", "ETRS89"]) {
  const record = (name, write) => {
    const bytes = Buffer.alloc(16);
    bytes.write(name.padEnd(8));
    write(bytes);
    return bytes;
  };
  const integer = (name, value) => record(name, (bytes) => bytes.writeInt32LE(value, 8));
  const double = (name, value) => record(name, (bytes) => bytes.writeDoubleLE(value, 8));
  const text = (name, value) => record(name, (bytes) => bytes.write(value.padEnd(8), 8));
  const records = [
    integer("NUM_OREC", 11),
    integer("NUM_SREC", 11),
    integer("NUM_FILE", patches.length),
    text("GS_TYPE", "SECONDS"),
    text("VERSION", "NTv2.0"),
  ];
  records.push(
    text("SYSTEM_F", datums[0]),
    text("SYSTEM_T", datums[1]),
    ...["MAJOR_F", "MINOR_F", "MAJOR_T", "MINOR_T"].map((name) => double(name, 6378137)),
  );
  patches.forEach(([west, south, east, north, offsets], i) => {
    const step = 1 / (i + 1);
    records.push(
      text("SUB_NAME", `P${i}`),
      text("PARENT", i === 0 ? "NONE" : "P0"),
      text("CREATED", ""),
      text("UPDATED", ""),
    );
    const sides = { S_LAT: south, N_LAT: north, E_LONG: -east, W_LONG: -west, LAT_INC: step, LONG_INC: step };
    records.push(...Object.entries(sides).map(([name, degrees]) => double(name, degrees * 3600)));
    records.push(integer("GS_COUNT", ((east - west) / step + 1) * ((north - south) / step + 1)));
    for (let lat = south; lat <= north; lat += step) {
      for (let lon = east; lon >= west; lon -= step) {
        records.push(Buffer.from(Float32Array.of(offsets(lon, lat)[1], -offsets(lon, lat)[0], 0, 0).buffer));
      }
    }
  });
  return Buffer.concat([...records, text("END", "")]);
}

const sloping = (lon, lat) => [lon - 12, lat / 4 - 17];
const GRID = ntv2([
  [6, 47, 15, 55, sloping],
  [8, 49, 10, 51, () => [-3, -4]],
]);

test("a grid is interpolated, its finest patch wins, and it runs backwards", async () => {
  const transformer = Transformer.from_crs(4314, 4258, { grids: [await read_grid(GRID)] });
  const moved = transformer.transform([13.25, 9], [52.5, 50]);
  expectClose(
    moved,
    [
      [13.25 + 1.25 / 3600, 9 - 3 / 3600],
      [52.5 - 3.875 / 3600, 50 - 4 / 3600],
    ],
    1e-12,
  );
  expectClose(
    transformer.transform(...moved, { direction: "INVERSE" }),
    [
      [13.25, 9],
      [52.5, 50],
    ],
    1e-12,
  );
});

test("a listed file name gives the accuracy, and the grid is chained to reach another datum", async () => {
  const path = join(scratchFolder(), "BETA2007.gsb");
  writeFileSync(path, ntv2([[6, 47, 15, 55, sloping]], ["?", "?"]));
  const grid = await read_grid(path);
  expect(grid).toMatchObject({ source_datum: "Deutsches Hauptdreiecksnetz", accuracy: 0.9 });
  const transformer = Transformer.from_crs(4314, 4326, { grids: [grid] });
  expectClose(transformer.transform(13, 52), [13 + 1 / 3600, 52 - 4 / 3600], 1e-12);
  expect([transformer.description, transformer.accuracy]).toEqual([
    "BETA2007.gsb + ETRS89 to WGS 84 (1)",
    1.9,
  ]);
});

test("points beyond the grid fall back on the published shift, with a warning", async () => {
  const grids = [await read_grid(ntv2([[6, 47, 8, 49, sloping]]))];
  const points = points_from_xy([7, 10], [48, 51], { crs: 4314 });
  let moved;
  expect(warningsOf(() => (moved = points.to_crs(4258, { grids })))).toEqual([
    expect.stringMatching(/do not cover 1 point/),
  ]);
  expect(moved.x.iloc(1)).toBe(points.to_crs(4258).x.iloc(1));
});

test("a grid that is damaged, anonymous or beside the point is refused", async () => {
  await expect(read_grid(GRID.subarray(0, 900))).rejects.toThrow(/cut short/);
  await expect(read_grid(Buffer.from("hello, world"))).rejects.toThrow(/neither NTv2/);
  const anonymous = ntv2([[6, 47, 8, 49, sloping]], ["?", "?"]);
  await expect(read_grid(anonymous)).rejects.toThrow(/source_crs/);
  const grids = [await read_grid(anonymous, { source_crs: 31467, target_crs: 4258 })];
  expect(() => Transformer.from_crs(4267, 4269, { grids })).toThrow(/no help/);
  expect(() => Transformer.from_crs(4314, 4258, { grids: ["BETA2007.gsb"] })).toThrow(/read_grid/);
});

needs("python")("beside PROJ", () => {
  test("NTv2 and GeoTIFF grids move points alike", async () => {
    const [gsb, tif] = ["local.gsb", "local.tif"].map((name) => join(scratchFolder(), name));
    writeFileSync(gsb, GRID);
    const [lons, lats] = [
      [6.1, 9.3, 14.9],
      [47.2, 50.1, 54.6],
    ];
    const expected = python(
      `
      import numpy, rasterio
      from pyproj import Transformer
      offsets = numpy.random.default_rng(1).uniform(-5, 5, (2, 9, 10)).astype("float32")
      corner = rasterio.Affine(1, 0, 5.5, 0, -1, 55.5)
      with rasterio.open(data["paths"][1], "w", "GTiff", 10, 9, 2, "EPSG:4314", corner, "float32", compress="deflate", predictor=3, interleave="band") as out:
          out.write(offsets)
          out.update_tags(AREA_OR_POINT="Point", TYPE="HORIZONTAL_OFFSET", target_crs_epsg_code=4258)
          out.update_tags(2, positive_value="west")
          out.descriptions, out.units = ("latitude_offset", "longitude_offset"), ("arc-second", "arc-second")
      result = [Transformer.from_pipeline(f"+proj=hgridshift +grids={path}").transform(*data["points"]) for path in data["paths"]]
      `,
      { paths: [gsb, tif], points: [lons, lats] },
    );
    for (const [i, path] of [gsb, tif].entries()) {
      expectClose(
        Transformer.from_crs(4314, 4258, { grids: [await read_grid(path)] }).transform(lons, lats),
        expected[i],
        0,
        1e-9,
      );
    }
  });
});
