import { checkLimit } from "../../support/limits.js";
import { FlatBuffer } from "../flatgeobuf/flatbuffer.js";

// The numbers of the fields and types in Arrow's Message.fbs and Schema.fbs.
const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 };
const KIND = { schema: 1, dictionary: 2 };
const SCHEMA = { fields: 1, metadata: 2 };
const FIELD = { name: 0, kind: 2, type: 3, dictionary: 4, children: 5, metadata: 6 };
const BATCH = { nodes: 1, buffers: 2, variadicCounts: 4 };
const TIMESTAMP = 10;
const DURATION = 18;

/** What an Arrow schema knows of a field that a Parquet schema does not. */
export interface FieldHint {
  readonly name: string;
  readonly timeZone?: string;
  /** Only a duration has it. */
  readonly ticksPerSecond?: number;
  readonly isCategory: boolean;
  readonly metadata: ReadonlyMap<string, string>;
  readonly children: readonly FieldHint[];
}

/** The fields of a schema message. Reading them here spares Parquet the loading of apache-arrow. */
export function fieldHints(message: Uint8Array): FieldHint[] {
  const buffer = new FlatBuffer(message);
  let budget = message.length;
  const fieldsIn = (table: number, id: number, depth: number): FieldHint[] =>
    buffer.tables(buffer.child(table, id)).map((field) => {
      checkLimit("max_nesting", depth, () => `A column is nested ${depth} levels deep`);
      if (budget-- === 0) throw new Error("its schema refers to itself");
      const [kind, type] = [buffer.byte(field, FIELD.kind), buffer.child(field, FIELD.type)];
      return {
        name: buffer.text(field, FIELD.name),
        timeZone: kind === TIMESTAMP ? buffer.text(type, 1) : undefined,
        ticksPerSecond:
          kind === DURATION ? 1000 ** (buffer.field(type, 0) ? buffer.byte(type, 0) : 1) : undefined,
        isCategory: buffer.field(field, FIELD.dictionary) !== 0,
        metadata: metadataIn(buffer, field, FIELD.metadata),
        children: fieldsIn(field, FIELD.children, depth + 1),
      };
    });
  return fieldsIn(buffer.child(buffer.follow(0), MESSAGE.header), SCHEMA.fields, 0);
}

function metadataIn(buffer: FlatBuffer, table: number, id: number): Map<string, string> {
  return new Map(
    buffer.tables(buffer.child(table, id)).map((pair) => [buffer.text(pair, 0), buffer.text(pair, 1)]),
  );
}

/** The length of the body after a message. The message's counts are checked, since apache-arrow trusts them. */
export function checkedBodyLength(message: Uint8Array): number {
  const buffer = new FlatBuffer(message);
  const root = buffer.follow(0);
  const [kind, header] = [buffer.byte(root, MESSAGE.kind), buffer.child(root, MESSAGE.header)];
  metadataIn(buffer, root, MESSAGE.metadata);
  if (kind === KIND.schema) {
    fieldHints(message);
    metadataIn(buffer, header, SCHEMA.metadata);
  } else {
    const batch = kind === KIND.dictionary ? buffer.child(header, 1) : header;
    buffer.count(buffer.child(batch, BATCH.nodes), 16);
    buffer.count(buffer.child(batch, BATCH.buffers), 16);
    buffer.count(buffer.child(batch, BATCH.variadicCounts), 8);
  }
  const at = buffer.field(root, MESSAGE.bodyLength);
  return at === 0 ? 0 : Number(buffer.view.getBigUint64(at, true));
}
