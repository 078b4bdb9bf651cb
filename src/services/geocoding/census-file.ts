import { openSource } from "../../io/source/open.js";
import { readText } from "../../io/text/window.js";
import type { Table } from "../../table/table.js";
import { censusResultsTable } from "./tables.js";

export async function readCensusResults(call: string, input: unknown, encoding?: string): Promise<Table> {
  const source = await openSource(input, call);
  try {
    return censusResultsTable(call, source.label, await readText(source, encoding));
  } finally {
    await source.close();
  }
}
