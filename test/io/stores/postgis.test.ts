import { randomBytes } from "node:crypto";
import { createServer } from "node:net";
import { inspect } from "node:util";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";
import { read_postgis } from "../../../src/index.js";
import { needs, python, warningsOf } from "../../harness/index.js";
import { postgisUrl as url } from "../../harness/needs.js";
import {
  cellsOf,
  COMMON,
  crsOf,
  EMPTIES,
  EVERY_TYPE,
  frameOf,
  geometries,
  POLYGONS_Z,
  RICH,
  squares,
  typesOf,
} from "./frames.js";

const schema = `test_${randomBytes(4).toString("hex")}`;

async function run(sql) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query({ text: sql, rowMode: "array" }).finally(() => client.end())).rows;
}

function withSchema() {
  beforeAll(() => run(`CREATE SCHEMA ${schema}`));
  afterAll(() => run(`DROP SCHEMA ${schema} CASCADE`));
}

needs("postgis")("PostGIS", () => {
  withSchema();

  test("keeps the column types, each geometry column and its CRS, and builds indexes", async () => {
    const frame = frameOf(
      { ...COMMON, wait: RICH.wait, centre: geometries(["POINT (1 2)", null, "POINT EMPTY", null], 4326) },
      POLYGONS_Z,
    );
    const name = 'Parks"; DROP TABLE x; --';
    expect(await warningsOf(() => frame.to_postgis(name, url, { schema }))).toEqual([]);
    const result = await read_postgis(`${schema}.${name}`, url, { geom_col: "geometry" });
    expect([cellsOf(result), typesOf(result), crsOf(result).to_epsg()]).toEqual([
      cellsOf(frame),
      typesOf(frame),
      2157,
    ]);
    expect(
      await run(
        `SELECT type, coord_dimension, srid FROM geometry_columns WHERE f_table_schema = '${schema}' ORDER BY srid`,
      ),
    ).toEqual([
      ["POLYGON", 3, 2157],
      ["POINT", 2, 4326],
    ]);
    expect(
      await run(
        `SELECT count(*)::int FROM pg_indexes WHERE schemaname = '${schema}' AND indexdef LIKE '%USING gist%'`,
      ),
    ).toEqual([[2]]);
  });

  test("keeps every geometry type, with and without Z in one column", async () => {
    const shapes = [...EVERY_TYPE, ...EMPTIES, "POINT Z (1 2 3)"];
    await frameOf({}, shapes, null).to_postgis("shapes", url, { schema });
    const result = await read_postgis(`${schema}.shapes`, url);
    expect([cellsOf(result).geometry, crsOf(result)]).toEqual([shapes, null]);
  });

  test("fails, appends or replaces, all or nothing", async () => {
    const write = (frame, if_exists) => frame.to_postgis("cells", url, { schema, if_exists });
    const count = async () => (await read_postgis(`${schema}.cells`, url)).size;
    await write(squares(2));
    await expect(write(squares(2))).rejects.toThrow(/already. Pass \{ if_exists/);
    await write(squares(70), "append");
    await expect(write(squares(1, 4326), "append")).rejects.toThrow(/is in EPSG:2157/);
    await expect(write(frameOf({ nane: ["a"] }, [null]), "append")).rejects.toThrow(/Did you mean "name"/);
    await expect(write(frameOf({ id: [1, 1.5] }, [null, null]), "append")).rejects.toThrow(
      /invalid input syntax.*line 2/,
    );
    await expect(write(frameOf({ id: ["a\0"] }, [null]), "replace")).rejects.toThrow(
      /row 0 of "id" has a NUL/,
    );
    await expect(write(frameOf({ ["x".repeat(64)]: [1] }, [null]), "replace")).rejects.toThrow(
      /would cut the name/,
    );
    expect(await count()).toBe(4904);
    await write(squares(1).head(0), "replace");
    const none = await read_postgis(`${schema}.cells`, url);
    expect([none.size, crsOf(none).to_epsg()]).toEqual([0, 2157]);
  });

  test("warns when the database has no SRID for the CRS", async () => {
    const frame = squares(1, "+proj=laea +lat_0=41 +lon_0=-71 +datum=WGS84");
    expect(await warningsOf(() => frame.to_postgis("custom", url, { schema }))).toEqual([
      expect.stringContaining("no SRID"),
    ]);
  });

  test("reads the server's other types, with parameters as values", async () => {
    const result = await read_postgis(
      `SELECT $1::text AS text, 1.50::numeric AS price, 12345678901234567890::numeric AS big, ARRAY[1, NULL, 9007199254740993] AS ids,
         interval '1 month' AS month, interval '-1 day -1 minute' AS wait, 'SRID=4326;POINT(1 2)'::geography AS place`,
      url,
      { params: ["'; DROP TABLE x; --"] },
    );
    expect(cellsOf(result)).toEqual({
      text: ["'; DROP TABLE x; --"],
      price: ["1.5"],
      big: ["12345678901234567890"],
      ids: ["[1,null,9007199254740993]"],
      month: ["P1M"],
      wait: ["-PT86460S"],
      place: ["POINT (1 2)"],
    });
    expect(crsOf(result).to_epsg()).toBe(4326);
  });

  test.each([
    ["nowhere", /relation "nowhere" does not exist/],
    [`CREATE TABLE ${schema}.made (a int)`, /read-only transaction/],
    ["SELECT 1; SELECT 2", /multiple commands/],
    ["SELECT ST_Point(0, 0, srid) AS g FROM unnest(ARRAY[4326, 2157]) srid", /mixes the SRIDs 4326, 2157/],
  ])("explains a bad query (%#)", (sql, message) => expect(read_postgis(sql, url)).rejects.toThrow(message));
});

needs("postgis", "python")("PostGIS, beside GeoPandas", () => {
  withSchema();

  test("each reads what the other wrote", { timeout: 60_000 }, async () => {
    const frame = frameOf(
      { name: ["é", null, "", "\t"], moment: COMMON.moment, value: COMMON["PM2.5"] },
      POLYGONS_Z,
    );
    await frame.to_postgis("ours", url, { schema });
    const seen = python(
      `
      import geopandas, sqlalchemy
      engine = sqlalchemy.create_engine("postgresql+psycopg2://" + data["url"].split("://")[1])
      frame = geopandas.read_postgis(f"SELECT * FROM {data['schema']}.ours", engine, geom_col="geometry")
      frame.to_postgis("theirs", engine, schema=data["schema"])
      result = [frame.crs.to_epsg(), list(frame.geometry.to_wkt()), list(frame["name"])]
      `,
      { url, schema },
    );
    expect(seen).toEqual([2157, POLYGONS_Z, ["é", null, "", "\t"]]);
    // GeoPandas writes empty text as NULL.
    expect(cellsOf(await read_postgis(`${schema}.theirs`, url))).toEqual({
      ...cellsOf(frame),
      name: ["é", null, null, "\t"],
    });
  });
});

test("no error shows the password", async () => {
  const server = createServer((socket) => socket.destroy());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  const connections = [
    `postgresql://me:hunter2@127.0.0.1:${port}/gis`,
    `postgresql+psycopg2://me@127.0.0.1:${port}/gis?password=hunter2`,
    `postgresql://me:hunter2/x@127.0.0.1:${port}/gis`,
    `postgresql://localhost:${port}#hunter2@127.0.0.1/gis`,
    "postgresql://me:hunter2@127.0.0.1:port/gis",
    `mysql://me:hunter2@127.0.0.1:${port}/gis`,
    `host=127.0.0.1 port=${port} password=hunter2`,
    { host: "127.0.0.1", port, password: "hunter2" },
    { host: "127.0.0.1", port, pasword: "hunter2" },
  ];
  for (const connection of connections) {
    for (const attempt of [
      () => read_postgis("t", connection),
      () => squares(1).to_postgis("t", connection),
    ]) {
      const error = await attempt().catch((thrown) => thrown);
      expect(error.name).toBe("GeonoteError");
      expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
    }
  }
  server.close();
});
