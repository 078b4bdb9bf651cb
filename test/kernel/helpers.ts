import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { builtFile } from "../../src/support/paths.js";
import { scratchFolder } from "../harness/index.js";
import { peerBin } from "../harness/needs.js";
import { offlineEnvironment } from "../harness/offline.js";

export const CLI = builtFile("kernel", "cli.js");

/** Runs a program to its end, kept to loopback and with map tiles off. */
export function exec(program, args, { env, ...options } = {}) {
  const all = {
    maxBuffer: 2 ** 28,
    timeout: 230_000,
    ...options,
    env: { ...offlineEnvironment(), ...env },
  };
  return new Promise((resolve) => {
    execFile(program, args, all, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

export const geonote = (args, options) => exec(process.execPath, [CLI, ...args], options);

/** Jupyter's programs on the path, and its settings in a folder of their own. */
export function jupyterEnvironment() {
  const home = scratchFolder();
  return {
    PATH: peerBin + delimiter + process.env.PATH,
    JUPYTER_CONFIG_DIR: join(home, "config"),
    JUPYTER_DATA_DIR: join(home, "data"),
    JUPYTER_RUNTIME_DIR: join(home, "runtime"),
    PYTHONDONTWRITEBYTECODE: "1",
  };
}

export const code = (source, ...tags) => ({
  cell_type: "code",
  source,
  metadata: { tags },
  outputs: [],
  execution_count: null,
});
export const markdown = (source, ...tags) => ({ cell_type: "markdown", source, metadata: { tags } });

/** Writes a notebook in which a string stands for a code cell, and returns its path. */
export function writeNotebook(folder, cells, name = "notebook.ipynb") {
  const notebook = {
    nbformat: 4,
    nbformat_minor: 4,
    metadata: {
      kernelspec: { name: "geonote", display_name: "TypeScript (geonote)", language: "typescript" },
    },
    cells: cells.map((cell) => (typeof cell === "string" ? code(cell) : cell)),
  };
  writeFileSync(join(folder, name), JSON.stringify(notebook));
  return join(folder, name);
}

export const cellsOf = (path) => JSON.parse(readFileSync(path, "utf8")).cells;

/** Everything that a cell shows, as plain text. */
export function textOf({ outputs }) {
  const texts = outputs.map(
    (output) => output.text ?? output.traceback?.join("\n") ?? output.data["text/plain"],
  );
  return stripVTControlCharacters(texts.map((text) => [text].flat().join("").trimEnd()).join("\n"));
}

/** Runs cells with `geonote run`, carrying on after errors, and returns them with their outputs. */
export async function runCells(cells, folder = scratchFolder()) {
  const path = writeNotebook(folder, cells);
  const { code, stderr } = await geonote(["run", path, "-o", path, "--allow-errors"]);
  if (code !== 0) throw new Error(stderr);
  return cellsOf(path);
}
