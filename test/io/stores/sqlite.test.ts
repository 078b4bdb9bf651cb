import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Database from "libsql";
import { describe, expect, test } from "vitest";
import { TABLE } from "../../../src/api/internal.js";
import { list_layers, read, read_sql } from "../../../src/index.js";
import { setHost } from "../../../src/support/host.js";
import { packageRoot } from "../../../src/support/paths.js";
import { scratchFolder, warningsOf } from "../../harness/index.js";
import { cellsOf, COMMON, crsOf, frameOf, POLYGONS_Z, squares, typesOf } from "./frames.js";

function databaseWith(sql, path = join(scratchFolder(), "data.db")) {
  const database = new Database(path);
  database.exec(sql);
  database.close();
  return path;
}

describe.each(["gpkg", "sqlite"])("the layers of a .%s file", (extension) => {
  async function twoLayers() {
    const path = join(scratchFolder(), `data.${extension}`);
    await Promise.all([
      squares(3).to_file(path, { layer: "cells" }),
      frameOf({ n: [1, 2] }).to_sql('x"; DROP TABLE cells; --', path),
    ]);
    return path;
  }

  test("are listed, and replacing one keeps the others", async () => {
    const path = await twoLayers();
    await frameOf({ tags: [["a"]] }, ["POINT Z (1 2 3)"], 4326).to_file(path, { layer: "CELLS" });
    expect(cellsOf(await list_layers(path))).toEqual({
      name: ["CELLS", 'x"; DROP TABLE cells; --'],
      geometry_type: ["Point Z", null],
    });
    expect(cellsOf(await read(path, { layer: 1 }))).toEqual({ n: ["1", "2"] });
    expect(cellsOf(await read(path, { layer: "cells", bbox: [0, 0, 5, 5] }))).toEqual({
      tags: ['["a"]'],
      geometry: ["POINT Z (1 2 3)"],
    });
  });

  test("take more rows, of another geometry type too", async () => {
    const path = await twoLayers();
    await frameOf({ NAME: ["far"] }, ["POINT (50 50)"]).to_file(path, { layer: "cells", mode: "a" });
    const far = await read(path, { layer: "cells", bbox: [49, 49, 51, 51], fid_as_index: true });
    expect([cellsOf(far), far[TABLE].index.label(0)]).toEqual([
      { id: [null], name: ["far"], geometry: ["POINT (50 50)"] },
      10,
    ]);
    expect(cellsOf(await list_layers(path)).geometry_type[0]).toBe("Unknown");
  });

  test("stay byte for byte the same when a write is refused or interrupted", async () => {
    const path = await twoLayers();
    const before = readFileSync(path);
    const append = (frame) => frame.to_file(path, { layer: "cells", mode: "a" });
    await expect(append(squares(1, 4326))).rejects.toThrow(
      /is in EPSG:2157 .* the frame is in EPSG:4326.*to_crs/,
    );
    await expect(append(frameOf({ nane: ["a"] }, ["POINT (0 0)"]))).rejects.toThrow(
      /no column "nane". Did you mean "name"/,
    );
    await expect(append(frameOf({ id: [1.5] }, ["POINT (0 0)"]))).rejects.toThrow(
      /"id" is integer in "cells" but float/,
    );
    await expect(squares(1).to_sql("cells", path)).rejects.toThrow(/already. Pass \{ if_exists/);
    await expect(frameOf({ a: [1], A: [2] }).to_sql("t", path)).rejects.toThrow(
      /"a" and "A" have the same name/,
    );
    await expect(squares(1).to_sql("gpkg_contents", path, { if_exists: "replace" })).rejects.toThrow(
      /keeps the name/,
    );
    const restore = setHost({ signal: AbortSignal.abort() });
    await expect(squares(5).to_file(path, { layer: "cells" }).finally(restore)).rejects.toThrow(/abort/);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(dirname(path))).toHaveLength(1);
  });

  test("read as they were after a writer is killed midway", async () => {
    const path = await twoLayers();
    const script = `new (require("libsql"))(process.argv[1]).exec("PRAGMA cache_size = 1; BEGIN; DROP TABLE cells; CREATE TABLE big AS SELECT zeroblob(999999)");
      process.kill(process.pid, "SIGKILL")`;
    spawnSync(process.execPath, ["--input-type=commonjs", "-e", script, path], { cwd: packageRoot });
    expect(existsSync(`${path}-journal`)).toBe(true);
    expect(cellsOf(await read(path, { layer: "cells" }))).toEqual(cellsOf(squares(3)));
  });

  test("answer queries with their types, geometries and CRS", async () => {
    const path = join(scratchFolder(), `data.${extension}`);
    const frame = frameOf(COMMON, POLYGONS_Z);
    await frame.to_sql("t", path);
    const all = await read_sql("t", path, { index_col: extension === "gpkg" ? "fid" : "ogc_fid" });
    expect(Object.values(cellsOf(all))).toEqual(Object.values(cellsOf(frame)));
    const column = all[TABLE].geometryName;
    const some = await read_sql(
      `SELECT id, ${column} AS shape FROM t WHERE id = :id AND flag = :flag; -- ?`,
      path,
      { params: { id: 2n ** 53n + 1n, flag: true } },
    );
    expect([cellsOf(some), crsOf(some).to_epsg()]).toEqual([
      { id: ["9007199254740993"], shape: [POLYGONS_Z[0]] },
      2157,
    ]);
    const none = await read_sql("SELECT * FROM t WHERE count = ?", path, { params: ["1 OR 1"] });
    expect([none.size, crsOf(none).to_epsg(), typesOf(none).day]).toEqual([0, 2157, "date"]);
  });
});

describe("plain SQLite", () => {
  const places = () =>
    databaseWith(`
      CREATE TABLE places (id INTEGER PRIMARY KEY, name TEXT, wkt TEXT, extra);
      INSERT INTO places VALUES (5, 'a', 'POINT (1 2)', 1), (-9007199254740993, 'b', NULL, 'x');
      ALTER TABLE places ADD COLUMN rank INTEGER DEFAULT 7;
      CREATE TABLE keyed (k TEXT PRIMARY KEY, n INTEGER, twice AS (2 * n)) WITHOUT ROWID; INSERT INTO keyed VALUES ('k', 4);
      CREATE VIEW named AS SELECT name FROM places WHERE id > 0`);

  test("tables and views read, whatever their layout", async () => {
    const path = places();
    expect(cellsOf(await read(path, { layer: "places", columns: ["id", "rank"] }))).toEqual({
      id: ["-9007199254740993", "5"],
      rank: ["7", "7"],
    });
    expect((await read(path, { layer: "places" })).get("extra").to_list()).toEqual(["x", 1]);
    expect(cellsOf(await read(path, { layer: "keyed" }))).toEqual({ k: ["k"], n: ["4"], twice: ["8"] });
    expect(cellsOf(await read(readFileSync(path), { layer: "named" }))).toEqual({ name: ["a"] });
    expect(cellsOf(await read_sql("SELECT name FROM sqlite_master WHERE type = 'view'", path))).toEqual({
      name: ["named"],
    });
  });

  test("geom_col and crs make geometries of WKT", async () => {
    const frame = await read_sql("SELECT wkt FROM places", places(), { geom_col: "wkt", crs: 4326 });
    expect([cellsOf(frame).wkt, crsOf(frame).to_epsg()]).toEqual([[null, "POINT (1 2)"], 4326]);
  });

  test.each([
    ["DELETE FROM places", {}, /takes one SELECT/],
    ["SELECT 1; SELECT 2", {}, /takes one SELECT/],
    ["WITH a AS (SELECT 1) DELETE FROM places", {}, /syntax error/],
    ["plces", {}, /Did you mean "places"/],
    ["SELECT * FROM plces", {}, /no such table: plces. Did you mean "places"/],
    ["SELECT ST_Area(wkt) FROM places", {}, /SpatiaLite's functions are not loaded/],
    ["SELECT * FROM places WHERE id = ?", {}, /has the parameters \[\?\]/],
    ["SELECT :a", { params: { b: 1 } }, /has the parameters \[:a\]/],
    ["places", { geom_col: "name" }, /row 0 of "name" is not WKB/],
    ["places", { geom_col: "wtk" }, /geom_col is "wtk"/],
    ["places", { crs: 4326 }, /Name one with geom_col/],
  ])("%s with %j is explained", (sql, options, message) =>
    expect(read_sql(sql, places(), options)).rejects.toThrow(message),
  );

  test("text in UTF-16 reads, and text that is not UTF-8 warns", async () => {
    const wide = databaseWith(
      "PRAGMA encoding = 'UTF-16le'; CREATE TABLE é (ü TEXT); INSERT INTO é VALUES ('Dún 🌍')",
    );
    expect([cellsOf(await read(wide)), cellsOf(await read_sql("é", wide))]).toEqual([
      { ü: ["Dún 🌍"] },
      { ü: ["Dún 🌍"] },
    ]);
    const latin = databaseWith("CREATE TABLE t (a TEXT); INSERT INTO t VALUES (CAST(x'44fa6e' AS TEXT))");
    expect(
      await warningsOf(async () => expect(cellsOf(await read_sql("t", latin)).a).toEqual(["D\ufffdn"])),
    ).toEqual([expect.stringContaining("not UTF-8")]);
  });

  test("naive and zoned times in one column stay text, with a warning", async () => {
    const path = databaseWith(
      "CREATE TABLE t (at DATETIME); INSERT INTO t VALUES ('2020-01-01 10:00'), ('2020-01-01T10:00Z')",
    );
    expect(await warningsOf(async () => expect(typesOf(await read(path)).at).toBe("string"))).toEqual([
      expect.stringContaining("only some have a time zone"),
    ]);
  });

  test("rows that another program still has in its write-ahead log are seen", async () => {
    const path = join(scratchFolder(), "open.db");
    const other = new Database(path);
    other.exec("PRAGMA journal_mode = WAL; CREATE TABLE t (a); INSERT INTO t VALUES (1)");
    expect(cellsOf(await read(path))).toEqual({ a: ["1"] });
    other.close();
  });

  test("to_sql stores labels, and will not overwrite another kind of file", async () => {
    const path = join(scratchFolder(), "data.db");
    await frameOf({ a: [1], b: ["x"] })
      .set_index("b")
      .to_sql("t", path, { index_label: "key" });
    expect(cellsOf(await read_sql("t", path))).toEqual({ key: ["x"], a: ["1"] });
    writeFileSync(`${path}.txt`, "notes");
    await expect(squares(1).to_sql("t", `${path}.txt`, { if_exists: "replace" })).rejects.toThrow(
      /is not a SQLite database/,
    );
  });
});
