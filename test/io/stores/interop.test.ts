import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TABLE } from "../../../src/api/internal.js";
import { read, read_parquet } from "../../../src/index.js";
import { needs, python, scratchFolder, warningsOf } from "../../harness/index.js";
import {
  cellsOf,
  COMMON,
  crsOf,
  EMPTIES,
  EVERY_TYPE,
  frameOf,
  POLYGONS_Z,
  RICH,
  squares,
  typesOf,
} from "./frames.js";

const EXTENSIONS = ["gpkg", "sqlite", "fgb", "parquet", "feather"];
const NAME = 'a "name"; --';

needs("python")("GeoPandas", () => {
  test("reads our files, and we read what it writes back", { timeout: 120_000 }, async () => {
    const folder = scratchFolder();
    const at = (name) => join(folder, name);
    const frame = frameOf(COMMON, POLYGONS_Z);
    const shapes = [...EVERY_TYPE, ...EMPTIES];
    for (const extension of EXTENSIONS) {
      await frame.to_file(at(`values.${extension}`));
      await frameOf({}, shapes, null).to_file(at(`shapes.${extension}`));
      await squares(60, "+proj=laea +lat_0=41 +lon_0=-71 +datum=WGS84").to_file(at(`squares.${extension}`));
    }
    const seen = python(
      `
      import os, geopandas, pandas, pyogrio
      os.chdir(data["folder"])
      result = {}
      for extension in data["extensions"]:
          read = {"parquet": geopandas.read_parquet, "feather": geopandas.read_feather}.get(extension, geopandas.read_file)
          values, shapes = read(f"values.{extension}"), read(f"shapes.{extension}")
          near = read(f"squares.{extension}", **({} if extension == "feather" else {"bbox": (10.2, 20.2, 11.5, 20.8)}))
          cells = lambda name, show=lambda value: value: [None if pandas.isna(v) else show(v) for v in values[name]]
          ids = values["id"] if read != geopandas.read_file else pyogrio.read_arrow(f"values.{extension}")[1]["id"].to_pylist()
          result[extension] = dict(
              epsg=values.crs.to_epsg(), geometry=list(values.geometry.to_wkt()), shapes=list(shapes.geometry.to_wkt()), no_crs=shapes.crs,
              flag=cells("flag", bool), count=cells("count", int), id=[None if pandas.isna(v) else str(v) for v in ids], pm=cells("PM2.5"),
              text=cells(data["name"]), naive=cells("naive", lambda v: v.isoformat()), moment=cells("moment", lambda v: v.isoformat()),
              day=cells("day", lambda v: str(v)[:10]), near=sorted(near.cx[10.2:11.5, 20.2:20.8]["id"]), centre=near.crs.to_dict()["lat_0"],
          )
      values, shapes = geopandas.read_parquet("values.parquet"), geopandas.read_parquet("shapes.parquet")
      for extension in data["extensions"]:
          for name, frame in [("values", values), ("shapes", shapes)]:
              path = f"their-{name}.{extension}"
              if extension in ("parquet", "feather"): getattr(frame, f"to_{extension}")(path)
              else:
                  options = {"fgb": {"spatial_index": "NO"}, "sqlite": {"driver": "SQLite", "spatialite": True, "launder": "NO"}}
                  frame.drop(columns=["tags", "nested"], errors="ignore").to_file(path, use_arrow=True, **options.get(extension, {}))
      `,
      { folder, extensions: EXTENSIONS, name: NAME },
    );
    for (const extension of EXTENSIONS) {
      const kept = /sqlite|fgb/.test(extension) ? [...EVERY_TYPE, ...EMPTIES.map(() => null)] : shapes;
      expect.soft(seen[extension], extension).toEqual({
        epsg: 2157,
        geometry: POLYGONS_Z,
        shapes: kept,
        no_crs: null,
        flag: COMMON.flag,
        count: COMMON.count,
        id: COMMON.id.map((id) => id && String(id)),
        pm: COMMON["PM2.5"],
        text: COMMON[NAME],
        naive: ["2020-01-15T08:30:00.123000", "1969-12-31T23:59:59", null, "2020-01-15T00:00:00"],
        moment: [
          "2020-01-15T08:30:00+00:00",
          null,
          "2020-07-15T23:00:00.500000+00:00",
          "1999-01-01T00:00:00+00:00",
        ],
        day: ["2020-01-15", null, "1900-02-28", "2024-02-29"],
        near: [1210, 1211],
        centre: 41,
      });
      const theirs = await read(at(`their-values.${extension}`));
      const flat = cellsOf(frame.drop({ columns: ["tags", "nested"] }));
      // GDAL stores days as midnights in FlatGeobuf.
      if (extension === "fgb") flat.day = flat.day.map((day) => day && `${day}T00:00:00`);
      expect.soft(cellsOf(theirs), extension).toMatchObject(flat);
      expect(crsOf(theirs).to_epsg()).toBe(2157);
      expect
        .soft(cellsOf(await read(at(`their-shapes.${extension}`))).geometry, extension)
        .toEqual(extension === "fgb" ? kept : shapes);
    }
  });

  test(
    "agrees on zones, durations, categories, the index and native encodings",
    { timeout: 60_000 },
    async () => {
      const folder = scratchFolder();
      const frame = frameOf({ ...RICH, site: ["a", "b", "c", "d"] }, POLYGONS_Z).set_index("site");
      const cases = ["parquet", "feather"].flatMap((kind) =>
        ["WKB", "geoarrow"].map((encoding) => [kind, encoding, join(folder, `${encoding}.${kind}`)]),
      );
      for (const [, geometry_encoding, path] of cases) await frame.to_file(path, { geometry_encoding });
      const seen = python(
        `
      import geopandas
      result = []
      for kind, encoding, path in data:
          frame = getattr(geopandas, f"read_{kind}")(path)
          result.append([frame.index.name, list(frame.index), str(frame.dublin.dt.tz), frame.wait.iloc[0].total_seconds(), str(frame.grade.dtype), list(frame.geometry.to_wkt())])
          getattr(frame, f"to_{kind}")(path, compression="zstd")
      `,
        cases,
      );
      expect(seen).toEqual(
        cases.map(() => ["site", ["a", "b", "c", "d"], "Europe/Dublin", 90, "category", POLYGONS_Z]),
      );
      for (const [, , path] of cases) {
        const theirs = (await read(path)).reset_index();
        expect([cellsOf(theirs), typesOf(theirs)], path).toEqual([
          cellsOf(frame.reset_index()),
          typesOf(frame.reset_index()),
        ]);
      }
    },
  );

  test("pyarrow's encodings, codecs and partitions read", { timeout: 60_000 }, async () => {
    const folder = scratchFolder();
    const names = python(
      `
      import decimal, os, geopandas, shapely, pyarrow as pa, pyarrow.feather, pyarrow.parquet as pq
      os.chdir(data)
      rows = range(3000)
      gaps = lambda make: [None if i % 7 == 0 else make(i) for i in rows]
      table = pa.table(dict(i=gaps(lambda i: i * i), f=gaps(lambda i: i / 4), s=gaps(lambda i: f"n{i % 50}"), b=gaps(lambda i: i % 3 == 0),
                            d=gaps(lambda i: decimal.Decimal(i) / 100), l=gaps(lambda i: [[i], []] * (i % 3))))
      options = {codec: dict(compression=codec, data_page_size=500) for codec in ["snappy", "gzip", "brotli", "lz4", "zstd"]}
      options["v2"] = dict(data_page_version="2.0", data_page_size=500, row_group_size=1000)
      options["delta"] = dict(use_dictionary=False, column_encoding=dict(i="DELTA_BINARY_PACKED", f="BYTE_STREAM_SPLIT", s="DELTA_BYTE_ARRAY"))
      for name, chosen in options.items(): pq.write_table(table, f"{name}.parquet", **chosen)
      pa.feather.write_feather(table, "chunks.feather", chunksize=700)
      result = [f"{name}.parquet" for name in options] + ["chunks.feather"]
      for year, zone, x in [(2019, "007", 1), (2020, "a%20b", 2), (2020, "__HIVE_DEFAULT_PARTITION__", 3)]:
          os.makedirs(f"parts/year={year}/zone={zone}")
          geopandas.GeoDataFrame({"x": [x]}, geometry=[shapely.Point(x, 0)], crs=2157).to_parquet(f"parts/year={year}/zone={zone}/0.parquet")
      open("parts/_SUCCESS", "w").close()
      `,
      folder,
    );
    const gaps = (make) => Array.from({ length: 3000 }, (_, i) => (i % 7 === 0 ? null : make(i)));
    const expected = [
      gaps((i) => i * i),
      gaps((i) => i / 4),
      gaps((i) => `n${i % 50}`),
      gaps((i) => i % 3 === 0),
      gaps((i) => i / 100),
      gaps((i) => [[i], [], [i], []].slice(0, 2 * (i % 3))),
    ];
    for (const name of names) {
      const frame = await read(join(folder, name));
      expect(
        frame.columns.map((column) => frame.get(column).to_list()),
        name,
      ).toEqual(expected);
    }
    const parts = await read(join(folder, "parts"));
    expect(cellsOf(parts.sort_values("x"))).toMatchObject({
      x: ["1", "2", "3"],
      year: ["2019", "2020", "2020"],
      zone: ["007", "a b", null],
    });
    expect(parts[TABLE].index.isRange && crsOf(parts).to_epsg()).toBe(2157);
    expect(
      cellsOf(await read_parquet(join(folder, "parts"), { where: "year = 2020 AND zone = 'a b'" })).x,
    ).toEqual(["2"]);
  });

  test("GDAL appends to our GeoPackage, and we to its own", { timeout: 60_000 }, async () => {
    const [ours, theirs] = ["ours.gpkg", "theirs.gpkg"].map((name) => join(scratchFolder(), name));
    await squares(10).to_file(ours, { layer: "cells" });
    const append = `
      import geopandas, shapely
      extra = geopandas.GeoDataFrame({"id": [-1], "name": ["extra"]}, geometry=[shapely.box(0, 0, 0.5, 0.5)], crs=2157)
      result = []
      for path in data:
          extra.to_file(path, layer="cells", mode="a")
          result.append(sorted(geopandas.read_file(path, bbox=(0.1, 0.1, 0.2, 0.2))["id"]))
      `;
    expect(python(append, [ours, theirs])).toEqual([[-1, 0], [-1]]);
    for (const path of [ours, theirs])
      expect(await warningsOf(() => squares(2).to_file(path, { layer: "cells", mode: "a" }))).toEqual([]);
    expect(python(append, [ours, theirs])).toEqual([
      [-1, -1, 0, 0],
      [-1, -1, 0],
    ]);
    expect(cellsOf(await read(theirs, { bbox: [0.1, 0.1, 0.2, 0.2] })).id).toEqual(["-1", "0", "-1"]);
  });
});

needs("spatialite")("mod_spatialite", () => {
  const ask = (path, sql) =>
    execFileSync("sqlite3", ["-cmd", ".load mod_spatialite", path, sql], { encoding: "utf8" })
      .trim()
      .split("\n");

  test("queries and edits our file, through its index", async () => {
    const path = join(scratchFolder(), "cells.sqlite");
    await squares(60).to_file(path);
    const near =
      "SELECT group_concat(id) FROM cells WHERE rowid IN (SELECT rowid FROM SpatialIndex WHERE f_table_name = 'cells' AND search_frame = MakePoint(10.5, 20.5))";
    expect(
      ask(
        path,
        `PRAGMA integrity_check; SELECT CheckSpatialMetaData(), CheckSpatialIndex('cells', 'geometry'), rtreecheck('idx_cells_geometry');
         SELECT sum(ST_Area(geometry)), max(ST_SRID(geometry)) FROM cells; ${near};
         INSERT INTO cells (id, geometry) VALUES (-1, BuildMbr(10, 20, 11, 21, 2157)); ${near};
         SELECT UpdateLayerStatistics('cells'); SELECT row_count, extent_max_x FROM vector_layers_statistics`,
      ),
    ).toEqual(["ok", "3|1|ok", "3600.0|2157", "1210", "1210,-1", "1", "3601|60.0"]);
  });

  test("its own files, with compressed geometries, are read and added to", async () => {
    const path = join(scratchFolder(), "theirs.sqlite");
    const line = "LINESTRING Z (0 0 1, 1.5 1 2, 2 0.25 3, 4 4 4)";
    ask(
      path,
      `SELECT InitSpatialMetadata(1, 'WGS84'); CREATE TABLE roads (pk INTEGER PRIMARY KEY, name TEXT);
       SELECT AddGeometryColumn('roads', 'shape', 4326, 'LINESTRING', 'XYZ'), CreateSpatialIndex('roads', 'shape');
       INSERT INTO roads VALUES (1, 'old', CompressGeometry(GeomFromText('${line}', 4326)))`,
    );
    await frameOf({ name: ["new"] }, [line], 4326).to_sql("roads", path, { if_exists: "append" });
    await squares(2).to_sql("cells", path);
    expect(cellsOf(await read(path, { layer: "roads" }))).toEqual({
      name: ["old", "new"],
      geometry: [line, line],
    });
    expect(
      ask(path, "SELECT CheckSpatialIndex('roads', 'shape'), CheckSpatialIndex('cells', 'geometry')"),
    ).toEqual(["1|1"]);
  });
});
