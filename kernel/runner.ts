import { dirname } from "node:path";
import { GeonoteError, quote } from "../src/support/errors.js";
import { KERNELSPEC, LANGUAGE_INFO } from "./identity.js";
import { type Cell, hasTag, joined, type Notebook, plainTraceback, type StoredOutput } from "./notebook.js";
import type { Output } from "./outputs.js";

/**
 * Runs a notebook's cells in its own folder, replacing their outputs. It takes over the process, so it can be
 * called once. Throws at the first cell that fails, unless errors are allowed.
 */
export async function runNotebook(notebook: Notebook, path: string, allowErrors: boolean): Promise<void> {
  const language = notebook.metadata?.kernelspec?.language ?? "typescript";
  if (!/^(type|java)script$/i.test(language)) {
    throw new GeonoteError(
      `${quote(path, 300)} is written in ${language}, and geonote runs TypeScript. Run it with Jupyter; ` +
        "`geonote report --no-execute` can then make a page of it.",
    );
  }
  notebook.metadata = { ...notebook.metadata, kernelspec: KERNELSPEC, language_info: LANGUAGE_INFO };
  process.chdir(dirname(path));
  const executor = new (await import("./cells/executor.js")).Executor();
  const displays = new Map<string, StoredOutput[]>();
  let count = 0;
  for (const [index, cell] of notebook.cells.entries()) {
    if (cell.cell_type !== "code") continue;
    Object.assign(cell, { outputs: [], execution_count: null });
    const code = joined(cell.source);
    if (code.trim() === "" || hasTag(cell, "skip-execution")) continue;
    cell.execution_count = ++count;
    const error = await executor.execute(code, count, { send: recorder(cell, displays) });
    if (!error || allowErrors || hasTag(cell, "raises-exception")) continue;
    throw new GeonoteError(
      `${quote(path, 300)} failed in code cell [${count}] (cell ${index + 1} of ${notebook.cells.length}).\n\n` +
        plainTraceback(error),
    );
  }
}

/** Applies a cell's messages to its stored outputs, as a notebook page does. */
function recorder(cell: Cell, displays: Map<string, StoredOutput[]>): (output: Output) => void {
  let clearsOnNext = false;
  return ({ type, content }) => {
    if (type === "update_display_data") {
      for (const shown of displays.get(content.transient.display_id!) ?? [])
        Object.assign(shown, { data: content.data, metadata: content.metadata });
      return;
    }
    const waits = type === "clear_output" && content.wait;
    if (!waits && (clearsOnNext || type === "clear_output")) cell.outputs = [];
    clearsOnNext = waits;
    const outputs = cell.outputs!;
    const last = outputs.at(-1);
    if (type === "stream" && last?.output_type === "stream" && last.name === content.name) {
      last.text += content.text;
    } else if (type === "display_data") {
      const { transient, ...shown } = content;
      outputs.push({ output_type: type, ...shown });
      const id = transient.display_id;
      if (id !== undefined) displays.set(id, [...(displays.get(id) ?? []), outputs.at(-1)!]);
    } else if (type !== "clear_output") outputs.push({ output_type: type, ...content } as StoredOutput);
  };
}
