import type { Table as ArrowTable } from "apache-arrow";
import type { Table } from "../../table/table.js";
import { arrow } from "./library.js";
import { nativeData } from "./native-encode.js";
import { type EncodingOptions, storedTable } from "./stored-table.js";
import { arrowData, dataFromColumn, fieldOf } from "./to-data.js";

/** An Arrow table of one batch. Numbers, and interleaved x and y, share the frame's memory. */
export function toArrow(table: Table, options: EncodingOptions & { interleaved?: boolean }): ArrowTable {
  const A = arrow();
  const { columns, metadata } = storedTable(table, options);
  const parts = columns.map(({ name, values, metadata }) => {
    if ("dtype" in values) {
      const field = fieldOf(name, values, metadata);
      return { field, data: dataFromColumn(values, field) };
    }
    const data = nativeData(values, options.interleaved ?? true);
    return { field: new A.Field(name, data.type, true, metadata), data };
  });
  const schema = new A.Schema(
    parts.map(({ field }) => field),
    metadata,
  );
  const rows = arrowData(new A.Struct(schema.fields), table.size, null, {
    children: parts.map(({ data }) => data),
  });
  return new A.Table(schema, [new A.RecordBatch(schema, rows as never)]);
}
