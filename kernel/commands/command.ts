import { writeSync } from "node:fs";

export interface Flag {
  help: string;
  /** The name of the value that it takes, if it takes one. */
  value?: string;
  short?: string;
}

export type Flags = Record<string, string | boolean | undefined>;

export interface Command {
  summary: string;
  /** Its one argument, in square brackets if it may be left out. */
  argument?: string;
  flags: Record<string, Flag>;
  /** Where the arguments after `--` go, if there may be any. */
  passesOn?: string;
  /** Resolves with the exit code, or with nothing for success. */
  run(argument: string | undefined, flags: Flags, passedOn: string[]): Promise<number | void>;
}

/** Writes a line to the terminal, also while a notebook's cells have taken over the console. */
export function say(text: string, stream: "stdout" | "stderr" = "stdout"): void {
  writeSync(stream === "stdout" ? 1 : 2, `${text}\n`);
}
