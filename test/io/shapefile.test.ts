import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { read } from "../../src/index.js";
import { groupRings } from "../../src/io/shapefile/rings.js";
import { columnsOf, fileOf, freshPath, outcomeOf } from "./files.js";
import { frameOf, squares } from "./stores/frames.js";

/** Writes a shapefile, and gives the path of each of its parts. */
async function written(frame, options) {
  const stem = freshPath("a");
  await frame.to_file(`${stem}.shp`, options);
  return (extension) => `${stem}.${extension}`;
}

function edit(path, change) {
  const bytes = readFileSync(path);
  change(bytes);
  writeFileSync(path, bytes);
}

test("the encoding is the option's, then the .cpg's, then the language byte's, then a guess", async () => {
  const part = await written(frameOf({ name: ["Łódź Bałuty"] }, ["POINT (1 2)"]), {
    encoding: "windows-1250",
  });
  const text = async (options) => {
    const { result, warned } = await outcomeOf(() => read(part("shp"), options));
    return [result.get("name").iloc(0), warned];
  };
  expect(await text()).toEqual(["Łódź Bałuty", ""]);
  writeFileSync(part("cpg"), "ANSI 1252\r\n");
  edit(part("dbf"), (bytes) => (bytes[29] = 0xc8));
  expect(await text()).toEqual(["£ódŸ Ba³uty", ""]);
  expect(await text({ encoding: "cp1250" })).toEqual(["Łódź Bałuty", ""]);
  rmSync(part("cpg"));
  expect(await text()).toEqual(["Łódź Bałuty", ""]);
  edit(part("dbf"), (bytes) => (bytes[29] = 0));
  expect(await text()).toEqual([
    "Łódź Bałuty",
    expect.stringMatching(/no .cpg.*read as windows-1250.*encoding:/),
  ]);
});

test.each([
  ["shx", ["id", "name", "geometry"], 2157],
  ["prj", ["id", "name", "geometry"], undefined],
  ["dbf", ["geometry"], 2157],
])("without its .%s it reads, and says what is missing", async (extension, columns, epsg) => {
  const part = await written(squares(2));
  rmSync(part(extension));
  const { result, warned } = await outcomeOf(() => read(part("shp")));
  expect([result.columns, result.area.sum(), result.crs?.to_epsg()]).toEqual([columns, 4, epsg]);
  expect(warned).toContain(`is missing "a.${extension}"`);
});

test("parts are found in any case, and in a zip whose names point outside it", async () => {
  const part = await written(squares(2));
  const expected = columnsOf(await read(part("shp")));
  for (const extension of ["shp", "dbf"]) renameSync(part(extension), part(extension.toUpperCase()));
  const folder = dirname(part("shp"));
  const zip = fileOf(
    "a.ZIP",
    zipSync(
      Object.fromEntries(
        readdirSync(folder).map((name) => [`../${name}`, readFileSync(`${folder}/${name}`)]),
      ),
    ),
  );
  for (const path of [part("SHP"), zip])
    expect(await outcomeOf(async () => columnsOf(await read(path)))).toEqual({
      result: expected,
      warned: "",
    });
  expect(readdirSync(dirname(dirname(zip))).filter((name) => name.startsWith("a."))).toEqual([]);
});

test("a deleted record is left out with its shape", async () => {
  const part = await written(squares(2));
  edit(part("dbf"), (bytes) => bytes.write("*", bytes.readUInt16LE(8) + bytes.readUInt16LE(10)));
  const frame = await read(part("shp"));
  expect([frame.get("id").to_list(), frame.centroid.y.to_list()]).toEqual([
    [0, 2, 3],
    [0.5, 1.5, 1.5],
  ]);
});

test.each(["shp", "dbf"])(
  "a .%s cut short anywhere is an error, with or without the .shx",
  async (extension) => {
    const part = await written(squares(2));
    const bytes = readFileSync(part(extension));
    for (const hasIndex of [true, false]) {
      if (!hasIndex) rmSync(part("shx"));
      // The last byte of a .dbf is an optional mark.
      for (let length = 4; length < bytes.length - 1; length += 8) {
        writeFileSync(part(extension), bytes.subarray(0, length));
        await expect(read(part("shp")), `${length} bytes`).rejects.toThrow(`a.${extension}`);
      }
    }
  },
);

test("a count that the file is too small for is refused", async () => {
  const part = await written(squares(1));
  edit(part("shp"), (bytes) => bytes.writeInt32LE(2 ** 31 - 1, 148));
  await expect(read(part("shp"))).rejects.toThrow(/a.shp" is truncated or damaged/);
  edit(part("dbf"), (bytes) => bytes.writeUInt32LE(2 ** 32 - 1, 4));
  await expect(read(part("dbf"))).rejects.toThrow(/a.dbf" is truncated or damaged/);
});

test.each([
  ["as the format says", [true, false, true]],
  ["backwards", [false, true, false]],
  ["all anticlockwise", [false, false, false]],
])("an island in a lake is found with rings wound %s", (_, areClockwise) => {
  const square = (r, isClockwise) =>
    isClockwise ? [-r, -r, -r, r, r, r, r, -r, -r, -r] : [-r, -r, r, -r, r, r, -r, r, -r, -r];
  const xy = Float64Array.from(areClockwise.flatMap((isClockwise, i) => square(3 - i, isClockwise)));
  expect(groupRings(xy, [0, 5, 10, 15])).toEqual([[0, 1], [2]]);
});
