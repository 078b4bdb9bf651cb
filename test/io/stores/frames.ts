import { TABLE, wrapGeoFrame } from "../../../src/api/internal.js";
import { CRS } from "../../../src/crs/crs.js";
import { columnFromWkt, rowToWkt } from "../../../src/geometry/codecs/index.js";
import {
  columnFromValues,
  GeoColumn,
  StringColumn,
  TemporalColumn,
} from "../../../src/table/columns/index.js";
import { formatCell } from "../../../src/table/format.js";
import { Table } from "../../../src/table/table.js";
import { temporalFromIso } from "../../../src/table/time/iso.js";
import "../../../src/index.js";

export const geometries = (wkt, crs = 2157) =>
  new GeoColumn(columnFromWkt(wkt), crs === null ? null : new CRS(crs));
export const times = (...texts) => temporalFromIso(StringColumn.fromStrings(texts));

/** A frame from arrays or columns, and WKT. */
export function frameOf(columns, wkt = null, crs = 2157) {
  const entries = Object.entries(columns).map(([name, values]) => [
    name,
    Array.isArray(values) ? columnFromValues(values) : values,
  ]);
  if (wkt !== null) entries.push(["geometry", geometries(wkt, crs)]);
  return wrapGeoFrame(new Table(entries, { geometry: "geometry" }));
}

/** Every value as text, by column. */
export function cellsOf(frame) {
  const textOf = (column, row) =>
    column.dtype === "geometry" && !column.isNull(row)
      ? rowToWkt(column.store, row)
      : formatCell(column, row);
  const { columns, size } = frame[TABLE];
  return Object.fromEntries(
    [...columns].map(([name, column]) => [
      name,
      Array.from({ length: size }, (_, row) => textOf(column, row)),
    ]),
  );
}

export const typesOf = (frame) =>
  Object.fromEntries([...frame[TABLE].columns].map(([name, { dtype }]) => [name, dtype]));
export const crsOf = (frame) => frame[TABLE].geometry().crs;

/** The column types that every format here keeps. */
export const COMMON = {
  flag: [true, null, false, true],
  count: [1, null, -7, 0],
  id: [2n ** 53n + 1n, -(2n ** 63n), null, 5n],
  "PM2.5": [0.1, -2, null, 1e300],
  'a "name"; --': ["Dún Laoghaire", "", null, "007\t\\N\n'x' 🌍"],
  bytes: [Uint8Array.of(0, 255), new Uint8Array(0), null, Uint8Array.of(92)],
  day: times("2020-01-15", null, "1900-02-28", "2024-02-29"),
  naive: times("2020-01-15T08:30:00.123", "1969-12-31T23:59:59", null, "2020-01-15T00:00:00"),
  moment: times("2020-01-15T08:30:00Z", null, "2020-07-15T23:00:00.5Z", "1999-01-01T00:00:00Z"),
  tags: [["a", null], [], null, ["b"]],
  nested: [{ a: 1, b: [1.5] }, null, { a: null, b: [] }, { a: 2n ** 60n, b: null }],
};

/** Those that only Parquet and Arrow keep. */
export const RICH = {
  dublin: new TemporalColumn(
    "instant",
    Float64Array.of(1579077000000001, NaN, 1594854000000000, 0),
    "Europe/Dublin",
  ),
  wait: new TemporalColumn("duration", Float64Array.of(9e7, -1, NaN, 0)),
  grade: new StringColumn(Int32Array.of(2, 0, -1, 2), ["low", "middle", "high"], "category"),
  visits: [[{ at: new Date(0), note: "x" }], [], null, [null, { at: null, note: null }]],
};

export const POLYGONS_Z = [
  "POLYGON Z ((0 0 1, 9 0 2, 9 9 3, 0 0 1), (5 1 0, 8 1 0, 8 4 0, 5 1 0))",
  null,
  "POLYGON Z ((700000.25 730000 5, 700010 730000 5, 700010 730010.5 5, 700000.25 730000 5))",
  "POLYGON Z ((1 1 1, 2 1 1, 2 2 1, 1 1 1))",
];

export const EVERY_TYPE = [
  "POINT (1 2)",
  "LINESTRING (0 0, 1 1, 2 0)",
  "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4, 5 1))",
  "MULTIPOINT ((1 2), (3 4))",
  "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3, 4 2))",
  "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4, 5 1)), ((20 20, 21 20, 21 21, 20 20)))",
  "GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 1 1))",
  null,
];

export const EMPTIES = EVERY_TYPE.filter(Boolean).map((wkt) => `${wkt.split(" ")[0]} EMPTY`);

/** Unit squares, row by row, with a number and a name each. */
export function squares(side, crs = 2157) {
  const ids = Array.from({ length: side * side }, (_, id) => id);
  const square = (x, y) =>
    `POLYGON ((${x} ${y}, ${x + 1} ${y}, ${x + 1} ${y + 1}, ${x} ${y + 1}, ${x} ${y}))`;
  return frameOf(
    { id: ids, name: ids.map((id) => `cell ${id}`) },
    ids.map((id) => square(id % side, Math.floor(id / side))),
    crs,
  );
}
