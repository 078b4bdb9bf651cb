import { columnFromWkt } from "../../geometry/codecs/wkt-reader.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { type Column, GeoColumn, valuesOf } from "../../table/columns/index.js";
import { Table } from "../../table/table.js";
import { distinctNames } from "../tabular/assemble.js";
import { type FieldGeometry, type GeoSchema, geoSchemaOf, type Metadata } from "./geo-metadata.js";
import { decodeNative, NATIVE_ENCODINGS } from "./native-decode.js";
import { StoredIndex } from "./pandas-index.js";
import { WkbCells } from "./wkb-cells.js";

/** What the fields of an Arrow or Parquet file mean: which are geometries, which row labels, and which to skip. */
export class FileSchema {
  readonly names: readonly string[];
  readonly geo: GeoSchema;
  private readonly index: StoredIndex;

  constructor(
    fields: readonly (readonly [string, FieldGeometry])[],
    metadata: Metadata,
    private readonly label: string,
  ) {
    this.names = distinctNames(
      fields.map(([name]) => name),
      label,
    );
    this.geo = geoSchemaOf(
      metadata,
      new Map(fields.map(([, geometry], at) => [this.names[at], geometry])),
      label,
    );
    this.index = new StoredIndex(metadata, this.names);
  }

  /** The positions of the fields to read. A column of bounds is the file's own, and is read only by name. */
  wanted(columns: ReadonlySet<string> | null): number[] {
    const coverings = [...this.geo.specs.values()].map(({ covering }) => covering?.[0][0]);
    const isWanted = (name: string): boolean =>
      name === this.geo.primary ||
      this.index.holds(name) ||
      (columns?.has(name) ?? !coverings.includes(name));
    return this.names.flatMap((name, at) => (isWanted(name) ? [at] : []));
  }

  /** The column as geometries if that is what it holds. */
  decoded(name: string, column: Column, thirdIsM = false): Column {
    const spec = this.geo.specs.get(name);
    return spec === undefined
      ? column
      : new GeoColumn(geometriesIn(column, spec.encoding, thirdIsM, this.label), spec.crs);
  }

  table(columns: ReadonlyMap<string, Column>, firstRow: number, size: number): Table {
    const values = [...columns].filter(([name]) => !this.index.holds(name));
    return new Table(values, { index: this.index.of(columns, firstRow, size), geometry: this.geo.primary });
  }
}

function geometriesIn(column: Column, encoding: string, thirdIsM: boolean, label: string): GeometryColumn {
  const type = NATIVE_ENCODINGS.findIndex(({ name }) => name === encoding);
  if (type > 0) return decodeNative(column, type, thirdIsM);
  if (encoding === "wkt" && column.dtype === "string") return columnFromWkt(valuesOf(column));
  const isBinary = column.dtype === "binary";
  const cells = new WkbCells(column.size, isBinary ? column.offsets[column.size] - column.offsets[0] : 0);
  for (let row = 0; row < column.size; row++) {
    if (column.isNull(row)) cells.builder.addMissing();
    else if (isBinary) cells.add(column.bytes, column.offsets[row], column.offsets[row + 1]);
    else throw new Error(`a column marked as ${encoding} holds values of type ${column.dtype}`);
  }
  return cells.finish(label);
}
