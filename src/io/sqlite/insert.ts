import { setImmediate } from "node:timers/promises";
import { host } from "../../support/host.js";
import type { Database } from "./database.js";

const MOST_PARAMETERS = 2000;
const STATEMENTS_PER_PAUSE = 32;

/** Inserts many rows with each statement, since a call into SQLite costs more than a row. `table` and `names` are SQL. */
export async function insertRows(
  database: Database,
  table: string,
  names: readonly string[],
  size: number,
  cells: readonly ((row: number) => unknown)[],
): Promise<void> {
  const batch = Math.ceil(MOST_PARAMETERS / names.length);
  const marks = `(${names.map(() => "?")})`;
  let statement;
  for (let start = 0; start < size; start += batch) {
    const count = Math.min(batch, size - start);
    if (statement === undefined || count < batch) {
      statement = database.prepare(`INSERT INTO ${table} (${names}) VALUES ${new Array(count).fill(marks)}`);
    }
    const values = [];
    for (let row = start; row < start + count; row++) for (const cell of cells) values.push(cell(row));
    statement.run(values);
    if ((start / batch) % STATEMENTS_PER_PAUSE === 0) {
      await setImmediate();
      host.signal?.throwIfAborted();
    }
  }
}
