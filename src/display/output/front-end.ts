import { createInterface } from "node:readline";
import { GeonoteError } from "../../support/errors.js";
import { textOf } from "./bundle.js";

/** Where `display` and its relatives send their work: a notebook, or else the terminal. */
export interface FrontEnd {
  display(value: unknown, id: string | undefined): void;
  update(value: unknown, id: string): void;
  clear(wait: boolean): void;
  input(prompt: string, password: boolean): Promise<string>;
}

const terminal: FrontEnd = {
  display: (value) => console.log(textOf(value)),
  update: (value) => console.log(textOf(value)),
  clear: () => console.clear(),
  input: askTerminal,
};

// Kept on the global object so that a kernel also serves a second copy of the library.
const FRONT_END = Symbol.for("geonote.frontEnd");
const holder = globalThis as { [FRONT_END]?: FrontEnd };

export function frontEnd(): FrontEnd {
  return holder[FRONT_END] ?? terminal;
}

export function setFrontEnd(replacement: FrontEnd): void {
  holder[FRONT_END] = replacement;
}

// Piped answers can arrive together, before they are asked for.
const typedAhead: string[] = [];

async function askTerminal(prompt: string, password: boolean): Promise<string> {
  const { stdin, stdout } = process;
  const echoes = stdin.isTTY && !password;
  if (!echoes) stdout.write(prompt);
  if (typedAhead.length === 0 && !stdin.readableEnded) {
    const reader = createInterface({
      input: stdin,
      output: echoes ? stdout : undefined,
      terminal: stdin.isTTY,
    });
    reader.setPrompt(prompt);
    if (echoes) reader.prompt();
    await new Promise<void>((resolve) => {
      reader.on("line", (line) => (typedAhead.push(line), resolve())).on("close", resolve);
    });
    reader.close();
  }
  const answer = typedAhead.shift();
  if (answer === undefined) throw new GeonoteError("input: the input ended before an answer was given.");
  return answer;
}
