import { readFile } from "node:fs/promises";
import { stripVTControlCharacters } from "node:util";
import { GeonoteError, quote } from "../src/support/errors.js";
import type { CellError } from "./outputs.js";

/** The format allows text either whole or as a list of lines. */
export type Text = string | string[];

export type StoredOutput =
  | { output_type: "stream"; name: string; text: Text }
  | {
      output_type: "display_data" | "execute_result";
      data: Record<string, unknown>;
      metadata?: Record<string, unknown>;
    }
  | ({ output_type: "error" } & CellError);

export interface Cell {
  cell_type: "code" | "markdown" | "raw";
  source: Text;
  metadata?: { tags?: string[] } & Record<string, unknown>;
  attachments?: Record<string, Record<string, Text>>;
  outputs?: StoredOutput[];
  execution_count?: number | null;
}

export interface Notebook {
  nbformat: number;
  metadata?: { title?: string; kernelspec?: { language?: string } } & Record<string, unknown>;
  cells: Cell[];
}

export const joined = (text: unknown): string => (Array.isArray(text) ? text.join("") : String(text ?? ""));

/** Whether a cell has one of the tags. `hide_input` counts as `hide-input`. */
export function hasTag(cell: Cell, ...tags: string[]): boolean {
  const own = cell.metadata?.tags;
  return Array.isArray(own) && own.some((tag) => tags.includes(String(tag).replaceAll("_", "-")));
}

export function plainTraceback({ ename, evalue, traceback }: CellError): string {
  return stripVTControlCharacters(traceback?.length ? traceback.join("\n") : `${ename}: ${evalue}`);
}

export async function readNotebook(path: string): Promise<Notebook> {
  const name = quote(path, 300);
  const text = await readFile(path, "utf8").catch((cause: NodeJS.ErrnoException) => {
    const reason = { ENOENT: "there is no such file", EISDIR: "it is a folder" }[cause.code ?? ""];
    throw new GeonoteError(
      `Cannot read ${name}: ${reason ?? cause.message}. Give the path of an .ipynb file.`,
    );
  });
  let notebook: Notebook | undefined;
  try {
    notebook = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    // Reported below, with the other things that are not notebooks.
  }
  if (
    notebook?.nbformat !== 4 ||
    !Array.isArray(notebook.cells) ||
    !notebook.cells.every((cell) => cell?.cell_type)
  ) {
    throw new GeonoteError(
      `${name} is not a Jupyter notebook of format 4. Give an .ipynb file saved by Jupyter.`,
    );
  }
  return notebook;
}
