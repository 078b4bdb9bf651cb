import { isUtf8 } from "node:buffer";
import { asBuffer, readAll } from "../../io/source/byte-source.js";
import { openSource } from "../../io/source/open.js";
import { decodeText, encodingOption, guessEncoding, markedEncoding, UTF8 } from "../../io/text/encoding.js";
import type { Table } from "../../table/table.js";
import { censusResultsTable } from "./tables.js";

export async function readCensusResults(call: string, input: unknown, named?: string): Promise<Table> {
  const source = await openSource(input, call);
  try {
    const bytes = asBuffer(await readAll(source));
    const encoding =
      encodingOption(named) ??
      markedEncoding(bytes) ??
      (isUtf8(bytes) ? UTF8 : guessEncoding(bytes, source.label));
    return censusResultsTable(call, source.label, decodeText(bytes, encoding));
  } finally {
    await source.close();
  }
}
