import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TABLE } from "../../../src/api/internal.js";
import { columnToPackedWkb } from "../../../src/geometry/codecs/index.js";
import { list_layers, read } from "../../../src/index.js";
import { expectClose, needs, python, shared, warningsOf } from "../../harness/index.js";
import { cellsOf, crsOf } from "./frames.js";

const filesIn = (...folders) =>
  folders.flatMap((folder) =>
    readdirSync(shared("formats", folder), { recursive: true }).map((name) =>
      shared("formats", folder, name),
    ),
  );

const plain = (wkt) => (wkt ?? "").replace(/[\s()"]/g, "");

needs("shared")("sample files", () => {
  test("layers agree with GDAL's rows, CRS, bounds, area and length", { timeout: 120_000 }, async () => {
    const { vector } = JSON.parse(readFileSync(shared("expected.json"), "utf8"));
    const layers = vector.filter(({ file }) => /\/(geopackage|spatialite|flatgeobuf|filegdb)\//.test(file));
    expect(layers.length).toBe(57);
    for (const { file, layer, rows, epsg, bounds, area, length } of layers) {
      let frame;
      const warnings = await warningsOf(
        async () => (frame = await read(shared(file), { layer: /\.fgb$/.test(file) ? undefined : layer })),
      );
      const place = `${file} ${layer}`;
      expect.soft(frame.size, place).toBe(rows);
      if (epsg) expect.soft(crsOf(frame)?.to_epsg(), place).toBe(epsg);
      if (!bounds) continue;
      // Arcs are cut into other pieces than GDAL's.
      const tolerance = warnings.some((warning) => warning.includes("curved")) ? 2e-3 : 1e-9;
      const found = [...frame.total_bounds, frame.area.sum(), frame.length.sum()];
      expect.soft(() => expectClose(found, [...bounds, area, length], tolerance, 1e-12), place).not.toThrow();
    }
  });

  test("a File Geodatabase lists its layers", async () => {
    expect(cellsOf(await list_layers(shared("formats/filegdb/bostonferry.gdb/")))).toEqual({
      name: ["FerryRoutes", "BostonWardsAndPrecincts", "mpart"],
      geometry_type: ["MultiLineString", "MultiPolygon", "MultiLineString"],
    });
  });

  test("each GeoArrow and GeoParquet encoding gives the published WKT", async () => {
    const paths = filesIn("geoarrow/example", "geoparquet/spec", "geoparquet/native-1.1").filter((path) =>
      /[_-].*\.(parquet|arrows)$/.test(path.split(/[\\/]/).at(-1)),
    );
    expect(paths.length).toBeGreaterThan(80);
    for (const path of paths) {
      const kind = /data-(\w+)-encoding/.exec(path)?.[1];
      const listing = kind
        ? shared(`formats/geoparquet/spec/data-${kind}-wkt.csv`)
        : path.replace(/(_(geo|native|wkb|interleaved))?\.\w+$/, ".tsv");
      const lines = readFileSync(listing, "utf8").split(/\r?\n/).slice(1, -1);
      expect
        .soft(cellsOf(await read(path)).geometry.map(plain), path)
        .toEqual(lines.map((line) => plain(line.replace(/^\d+,/, ""))));
    }
  });

  test("the listings of WKT are themselves read", async () => {
    for (const path of filesIn("geoarrow/example").filter((name) => name.endsWith(".tsv"))) {
      const lines = readFileSync(path, "utf8").split(/\r?\n/).slice(1);
      expect
        .soft(cellsOf(await read(path)).geometry.map(plain), path)
        .toEqual(lines.map(plain).filter(Boolean));
    }
  });

  test("each way of giving a CRS is understood", async () => {
    const codes = {
      "crs-srid": "EPSG:5070",
      "crs-projjson": "EPSG:5070",
      "crs-default": "OGC:CRS84",
      "crs-geography": "OGC:CRS84",
    };
    for (const [name, code] of Object.entries(codes))
      expect(crsOf(await read(shared(`formats/parquet-geometry/${name}.parquet`))).equals(code), name).toBe(
        true,
      );
    for (const path of filesIn("geoarrow/crs"))
      expect(crsOf(await read(path)).equals(path.includes("utm") ? 32618 : "OGC:CRS84"), path).toBe(true);
  });
});

needs("shared", "python")("sample files, beside pyarrow and pyogrio", () => {
  test("every value and geometry agrees", { timeout: 120_000 }, async () => {
    const paths = filesIn(
      "geoarrow",
      "geoparquet",
      "parquet-geometry",
      "geopackage",
      "spatialite",
      "flatgeobuf",
    ).filter((path) => /\.(parquet|arrows?|feather|gpkg|sqlite|fgb)$/.test(path));
    const ours = {};
    for (const path of paths) {
      const table = (await read(path))[TABLE];
      const valuesOf = (column) => {
        if (column.dtype !== "geometry")
          return Array.from({ length: column.size }, (_, row) => column.get(row));
        const { bytes, offsets } = columnToPackedWkb(column.store);
        return {
          wkb: Array.from({ length: column.size }, (_, row) =>
            Buffer.from(bytes.subarray(offsets[row], offsets[row + 1])).toString("hex"),
          ),
        };
      };
      ours[path] = Object.fromEntries([...table.columns].map(([name, column]) => [name, valuesOf(column)]));
    }
    const exact = (_, value) =>
      typeof value === "bigint"
        ? { int: String(value) }
        : value instanceof Uint8Array
          ? { hex: Buffer.from(value).toString("hex") }
          : value;
    const faults = python(
      `
      import datetime, json, geopandas, pandas, pyarrow as pa, pyarrow.parquet as pq, pyogrio, shapely
      def same(a, b):
          if isinstance(b, float) and b != b: b = None
          if isinstance(a, dict) and "int" in a: return int(a["int"]) == b
          if isinstance(b, bytes): return a == {"hex": b.hex()}
          # GDAL drops the Z of a FlatGeobuf time, so times are compared as UTC.
          if isinstance(b, datetime.date): return abs(pandas.Timestamp(a).value - pandas.Timestamp(b).value) < 1e6
          if isinstance(b, tuple): return same(list(a.values()), list(b))
          if isinstance(b, list): return len(a) == len(b) and all(map(same, a, b))
          if isinstance(b, dict): return a.keys() == b.keys() and all(same(a[k], b[k]) for k in b)
          if isinstance(b, str) and not isinstance(a, str): return a == json.loads(b)
          return a == b
      result = []
      for path, columns in json.loads(data).items():
          if path.endswith("parquet"): table = pq.read_table(path)
          elif path.endswith("arrows"): table = pa.ipc.open_stream(path).read_all()
          elif path.endswith(("arrow", "feather")): table = pa.ipc.open_file(path).read_all()
          else:
              meta, table = pyogrio.read_arrow(path, layer=0)
              is_shape = lambda field: (field.metadata or {}).get(b"ARROW:extension:name", b"").endswith(b".wkb")
              table = table.rename_columns(["geometry" if is_shape(field) else field.name for field in table.schema])
          result += [f"{path}: no {n}" for n in table.column_names if n not in columns and not n.endswith("bbox") and not n.startswith("__index")]
          for name, values in columns.items():
              assert name in table.column_names, f"{path}: no {name} in {table.schema}"
              theirs = table[name]
              if isinstance(values, dict):
                  if "curve" in path: continue
                  if "binary" in str(theirs.type): theirs = theirs.to_pylist()
                  elif "/example/" in path: continue
                  else: theirs = (geopandas.read_parquet(path) if path.endswith("parquet") else geopandas.GeoDataFrame.from_arrow(table))[name].to_wkb()
                  text = lambda cells: list(shapely.to_wkt(shapely.from_wkb([cell or None for cell in cells]), rounding_precision=-1))
                  agree = text(values["wkb"]) == text(theirs)
              else: agree = same(values, theirs.to_pylist())
              if not agree: result.append(f"{path}: {name} {str(values)[:80]} {str(list(theirs))[:120]}")
      `,
      JSON.stringify(ours, exact),
    );
    expect(paths.length).toBeGreaterThan(140);
    // FlatGeobuf's Byte is signed, though GDAL reads 255; and GDAL rounds the largest ULong to a float.
    expect(faults).toEqual([
      expect.stringContaining("alldatatypes.fgb: byte [-1]"),
      expect.stringContaining("alldatatypes.fgb: ulong [{'int': '18446744073709551615'}]"),
    ]);
  });
});
