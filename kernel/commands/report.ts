import { basename, dirname, extname, resolve } from "node:path";
import { writeFileAtomically } from "../../src/support/atomic-write.js";
import { GeonoteError } from "../../src/support/errors.js";
import { readNotebook } from "../notebook.js";
import { runNotebook } from "../runner.js";
import { type Command, say } from "./command.js";

export const report: Command = {
  summary: "Run a notebook and write it as one HTML file that works offline.",
  argument: "notebook.ipynb",
  flags: {
    output: { short: "o", value: "file", help: "Where to write; by default beside the notebook, as .html." },
    "no-input": { help: "Leave out the code." },
    "no-execute": { help: "Use the outputs saved in the notebook." },
    "no-toc": { help: "Leave out the table of contents." },
    title: { value: "text", help: "The page's title; by default the first heading." },
    "allow-errors": { help: "Carry on after a cell fails, and show its error." },
  },
  async run(given, flags) {
    const path = resolve(given!);
    const name = basename(path, extname(path));
    const output = flags.output ? resolve(String(flags.output)) : resolve(dirname(path), `${name}.html`);
    if (output === path || /\.ipynb$/i.test(output)) {
      throw new GeonoteError(
        "geonote report writes HTML, and would spoil a notebook. End the output's name with .html.",
      );
    }
    const notebook = await readNotebook(given!);
    if (!flags["no-execute"]) await runNotebook(notebook, given!, flags["allow-errors"] === true);
    const { reportPage } = await import("../report/page.js");
    const page = reportPage(notebook, {
      name,
      title: flags.title as string | undefined,
      folder: dirname(path),
      showsInput: !flags["no-input"],
      showsContents: !flags["no-toc"],
      warn: (message) => say(`Warning: ${message}`, "stderr"),
    });
    await writeFileAtomically(output, page);
    say(`Wrote ${output}`);
  },
};
