import { setImmediate } from "node:timers/promises";
import type { SchemaElement } from "hyparquet";
import { fileWriter, ParquetWriter } from "hyparquet-writer";
import { replaceFile } from "../../support/atomic-write.js";
import { GeonoteError } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { checkValue } from "../../support/options.js";
import { MICROS_PER_DAY, type Value } from "../../table/columns/index.js";
import { arrow, EXTENSION_NAME, JSON_EXTENSION } from "../arrow/library.js";
import { nativeColumn } from "../arrow/native-encode.js";
import { ENCODINGS, type EncodingOptions, storedTable } from "../arrow/stored-table.js";
import { fieldOf, type PlainColumn } from "../arrow/to-data.js";
import type { Writer } from "../format.js";
import { compressorFor } from "./compression.js";
import { CATEGORIES } from "./schema.js";

const COMPRESSIONS = ["snappy", "gzip", "brotli", "lz4", "zstd", "none"] as const;

export interface ParquetWriteOptions extends Pick<EncodingOptions, "geometry_encoding"> {
  compression?: (typeof COMPRESSIONS)[number] | null;
  write_covering_bbox?: boolean;
  row_group_size?: number;
}

interface Field {
  readonly name: string;
  readonly column: PlainColumn;
  readonly metadata: Map<string, string>;
  readonly isNative: boolean;
}

/** GeoParquet 1.1. */
export const parquetWriter: Writer<ParquetWriteOptions> = {
  options: {
    compression: "any",
    geometry_encoding: ENCODINGS,
    write_covering_bbox: "boolean",
    row_group_size: "count",
  },
  keepsIndex: true,
  keepsGeometries: true,
  async write(table, path, { call, index, options }) {
    const {
      compression = "snappy",
      geometry_encoding,
      write_covering_bbox = true,
      row_group_size = 65_536,
    } = options;
    if (compression !== null) checkValue(call, "compression", compression, COMPRESSIONS);
    if (row_group_size === 0)
      throw new GeonoteError(`${call}: row_group_size must be 1 or more, but it is 0.`);
    const { codec, encode } = compressorFor(compression);
    const { columns, metadata } = storedTable(table, {
      index,
      geometry_encoding,
      covering: write_covering_bbox,
    });
    const fields = columns.map(({ name, values, metadata = new Map() }): Field => {
      const column = ("dtype" in values ? values : nativeColumn(values)) as PlainColumn;
      // The writer orders a dictionary as it likes, and leaves out the categories that no row has.
      if (column.dtype === "category") {
        const { dictionary } = column;
        metadata.set(
          CATEGORIES,
          JSON.stringify(Array.from({ length: dictionary.length }, (_, code) => dictionary.at(code))),
        );
      }
      return { name, column, metadata, isNative: column !== values };
    });
    const kvMetadata = [...metadata, ["ARROW:schema", schemaMessage(fields, metadata)]].map(
      ([key, value]) => ({ key, value }),
    );
    const schema = [{ name: "schema", num_children: fields.length }, ...fields.flatMap(topElements)];
    await replaceFile(path, async (temporary) => {
      const compressors = encode && { [codec]: encode };
      const writer = new ParquetWriter({
        writer: fileWriter(temporary),
        schema,
        codec,
        compressors,
        kvMetadata,
        createdBy: "geonote",
      } as never);
      for (let start = 0; start < table.size; start += row_group_size) {
        const length = Math.min(row_group_size, table.size - start);
        const columnData = fields.map(({ name, column, isNative }) => ({
          name,
          data: Array.from({ length }, (_, i) => physicalValue(column, start + i, isNative)),
          ...(column.dtype === "binary" && { encoding: "PLAIN" as const, statistics: false }),
        }));
        await writer.write({ columnData, rowGroupSize: length });
        await setImmediate();
        host.signal?.throwIfAborted();
      }
      await writer.finish();
    });
  },
};

/** The Arrow schema, which is where other programs look for time zones, durations and categories. */
function schemaMessage(fields: readonly Field[], metadata: Map<string, string>): string {
  const A = arrow();
  const schema = new A.Schema(
    fields.map(({ name, column, metadata }) => fieldOf(name, column, metadata)),
    metadata,
  );
  const stream = Buffer.from(A.tableToIPC(new A.Table(schema), "stream"));
  return stream.toString("base64", 0, 8 + stream.readInt32LE(4));
}

function topElements({ name, column, metadata, isNative }: Field): SchemaElement[] {
  const elements = elementsOf(name, column, "OPTIONAL", isNative ? "REQUIRED" : "OPTIONAL");
  if (metadata.get(EXTENSION_NAME) !== JSON_EXTENSION) return elements;
  // With the converted type JSON as well, the writer would encode the text once more.
  return [{ ...elements[0], logical_type: { type: "JSON" } }];
}

type Repetition = SchemaElement["repetition_type"];

function elementsOf(
  name: string,
  column: PlainColumn,
  repetition_type: Repetition,
  inner: Repetition,
): SchemaElement[] {
  const element = (type: Partial<SchemaElement>): SchemaElement => ({ name, repetition_type, ...type });
  const child = (childName: string, values: Value): SchemaElement[] =>
    elementsOf(childName, values, inner, inner);
  switch (column.dtype) {
    case "bool":
      return [element({ type: "BOOLEAN" })];
    case "integer":
    case "duration":
      return [element({ type: "INT64" })];
    case "float":
      return [element({ type: "DOUBLE" })];
    case "string":
    case "category":
      return [element({ type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } })];
    case "binary":
      return [element({ type: "BYTE_ARRAY" })];
    case "date":
      return [element({ type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } })];
    case "datetime":
    case "instant": {
      const isAdjustedToUTC = column.dtype === "instant";
      return [
        element({ type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC, unit: "MICROS" } }),
      ];
    }
    case "list":
      return [
        element({ converted_type: "LIST", logical_type: { type: "LIST" }, num_children: 1 }),
        { name: "list", repetition_type: "REPEATED", num_children: 1 },
        ...child("element", column.items),
      ];
    case "struct":
      return [
        element({ num_children: column.fields.size }),
        ...[...column.fields].flatMap(([key, field]) => child(key, field)),
      ];
  }
}

/** A value as Parquet's physical type has it. NaN is missing, except in the coordinates of an empty point. */
function physicalValue(column: PlainColumn, row: number, keepsNaN: boolean): Value {
  if (keepsNaN && column.dtype === "float") return column.values[row];
  if (column.isNull(row)) return null;
  switch (column.dtype) {
    case "integer":
      return BigInt(column.values[row]);
    case "date":
      return Math.floor(column.micros[row] / MICROS_PER_DAY);
    case "datetime":
    case "instant":
    case "duration":
      return BigInt(Math.round(column.micros[row]));
    case "binary":
      return column.bytes.subarray(column.offsets[row], column.offsets[row + 1]);
    case "list": {
      const start = column.offsets[row];
      return Array.from({ length: column.offsets[row + 1] - start }, (_, i) =>
        physicalValue(column.items as PlainColumn, start + i, keepsNaN),
      );
    }
    case "struct": {
      const fields = Object.create(null);
      for (const [name, field] of column.fields)
        fields[name] = physicalValue(field as PlainColumn, row, keepsNaN);
      return fields;
    }
    default:
      return column.get(row);
  }
}
