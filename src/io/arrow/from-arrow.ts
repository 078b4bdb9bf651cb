import type { Data, Field, RecordBatch, Schema } from "apache-arrow";
import type { Column } from "../../table/columns/index.js";
import { concatTables } from "../../table/concat.js";
import type { Table } from "../../table/table.js";
import { FileSchema } from "./file-schema.js";
import { columnFromData } from "./from-data.js";
import { extensionGeometry } from "./geo-metadata.js";
import { arrow } from "./library.js";

/** Turns the batches of one Arrow table into tables, in order. */
export class BatchDecoder {
  private readonly meaning: FileSchema;
  private readonly wanted: number[];
  private nextRow = 0;

  constructor(
    private readonly schema: Schema,
    label: string,
    columns: ReadonlySet<string> | null = null,
  ) {
    const fields = schema.fields.map(
      ({ name, metadata }) => [name ?? "", extensionGeometry(metadata)] as const,
    );
    this.meaning = new FileSchema(fields, schema.metadata, label);
    this.wanted = this.meaning.wanted(columns);
  }

  /** Without a batch, the table has no rows. */
  decode(batch?: RecordBatch): Table {
    const size = batch?.numRows ?? 0;
    const columns = new Map<string, Column>();
    for (const at of this.wanted) {
      const [name, field] = [this.meaning.names[at], this.schema.fields[at]];
      const column = columnFromData(batch && size > 0 ? batch.data.children[at] : emptyData(field), field);
      columns.set(name, this.meaning.decoded(name, column, innermost(field).name === "xym"));
    }
    this.nextRow += size;
    return this.meaning.table(columns, this.nextRow - size, size);
  }
}

function innermost(field: Field): Field {
  return field.type.children?.length === 1 ? innermost(field.type.children[0]) : field;
}

function emptyData({ type }: Field): Data {
  const children = (type.children as Field[] | null)?.map(emptyData);
  return arrow().makeData({ type, length: 0, children, child: children?.[0] } as never);
}

/** The batches of a table from the `apache-arrow` package, as one table. */
export function fromArrow(schema: Schema, batches: readonly RecordBatch[]): Table {
  const decoder = new BatchDecoder(schema, "The Arrow table");
  const tables = batches.length === 0 ? [decoder.decode()] : batches.map((batch) => decoder.decode(batch));
  return tables.length === 1 ? tables[0] : concatTables(tables, { ignoreIndex: tables[0].index.isRange });
}
