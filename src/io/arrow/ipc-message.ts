import { checkLimit } from "../../support/limits.js";
import { FlatBuffer } from "../flatgeobuf/flatbuffer.js";

// The numbers of the fields and types in Arrow's Message.fbs and Schema.fbs.
const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 };
const FOOTER = { version: 0, schema: 1 };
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

/** What a message is, and the length of the body after it. Its counts are checked, since apache-arrow trusts them. */
export function checkedMessage(message: Uint8Array): { isSchema: boolean; bodyLength: number } {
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
  return { isSchema: kind === KIND.schema, bodyLength: at && Number(buffer.view.getBigUint64(at, true)) };
}

/** A whole message, with its prefix, that points to the schema in a file's footer. */
export function schemaMessageFrom(footer: Uint8Array): Uint8Array {
  const buffer = new FlatBuffer(footer);
  const root = buffer.follow(0);
  const framed = Buffer.alloc(40 + 8 * Math.ceil(footer.length / 8));
  framed.writeInt32LE(-1);
  framed.writeInt32LE(framed.length - 8, 4);
  const message = framed.subarray(8);
  // The root's offset, then the layout of a table at 16 whose header is at 20, version at 24 and kind at 26.
  [16, 0, 10, 12, 8, 10, 4, 0, 12].forEach((word, at) => message.writeUInt16LE(word, 2 * at));
  message.writeUInt32LE(12 + buffer.child(root, FOOTER.schema), 20);
  message[24] = buffer.byte(root, FOOTER.version);
  message[26] = KIND.schema;
  message.set(footer, 32);
  checkedMessage(message);
  return framed;
}
