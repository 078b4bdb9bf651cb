import { resolve } from "node:path";
import { writeFileAtomically } from "../../src/support/atomic-write.js";
import { readNotebook } from "../notebook.js";
import { runNotebook } from "../runner.js";
import { type Command, say } from "./command.js";

export const run: Command = {
  summary: "Run a notebook from top to bottom.",
  argument: "notebook.ipynb",
  flags: {
    output: {
      short: "o",
      value: "file",
      help: "Save the notebook with its outputs; otherwise nothing is saved.",
    },
    "allow-errors": { help: "Carry on after a cell fails." },
  },
  async run(path, flags) {
    const output = flags.output === undefined ? undefined : resolve(String(flags.output));
    const notebook = await readNotebook(path!);
    await runNotebook(notebook, path!, flags["allow-errors"] === true);
    if (output) await writeFileAtomically(output, `${JSON.stringify(notebook, null, 1)}\n`);
    say(output ? `Wrote ${output}` : `Ran ${path}. To keep its outputs, add -o out.ipynb.`);
  },
};
