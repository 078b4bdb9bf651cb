import { existsSync } from "node:fs";
import { crsLabel, sameCrs } from "../../crs/compare.js";
import type { CRS } from "../../crs/crs.js";
import { GeonoteError, listOf, quote } from "../../support/errors.js";
import type { Table } from "../../table/table.js";
import type { Reader, WriteRequest } from "../format.js";
import { asBuffer, type ByteSource } from "../source/byte-source.js";
import { openFile } from "../source/file.js";

/** Looks at the file that rows are to be added to. It gives `null` if they are not, or there is no file yet. */
export async function inspectEarlier<T>(
  path: string,
  { call, append }: WriteRequest<object>,
  inspect: (source: ByteSource) => Promise<T>,
): Promise<T | null> {
  if (!append || !existsSync(path)) return null;
  if (/\.(gz|zip|shz)$/i.test(path))
    throw new GeonoteError(
      `${call}: cannot append to the compressed file ${quote(path, 300)}. Unpack it first.`,
    );
  const source = await openFile(path);
  try {
    return source.size === 0 ? null : await inspect(source);
  } finally {
    await source.close();
  }
}

export async function tailOf(source: ByteSource): Promise<string> {
  return asBuffer(await source.slice(Math.max(0, source.size - 1000), source.size)).toString("latin1");
}

/** A file's rows as they are stored, in one table or several. */
export async function earlierTables(
  reader: Reader<object>,
  source: ByteSource,
  call: string,
  options: object,
  isSample = false,
): Promise<Table[]> {
  const tables: Table[] = [];
  const request = {
    call,
    layer: null,
    columns: null,
    rows: null,
    bbox: null,
    where: null,
    batchSize: isSample ? 1000 : Infinity,
    options,
    progress: () => {},
  };
  for await (const table of reader.read(source, request)) if (tables.push(table) && isSample) break;
  return tables;
}

export function requireCrsOfFile(own: CRS | null, added: CRS | null, subject: string): void {
  if (sameCrs(own, added)) return;
  const [first, second] = [own, added].map((crs) => (crs ? `in ${crsLabel(crs)}` : "without a CRS"));
  throw new GeonoteError(
    `${subject} is ${first}, but the rows to add are ${second}. Make them agree with to_crs(...) or set_crs(...).`,
  );
}

export function columnMismatch(
  own: readonly string[],
  added: readonly string[],
  subject: string,
): GeonoteError {
  return new GeonoteError(
    `${subject} has the columns ${listOf(own, 30)}, but the rows to add have ${listOf(added, 30)}. Make them agree with select(...) or rename(...).`,
  );
}
