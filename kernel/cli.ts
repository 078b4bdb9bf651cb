#!/usr/bin/env node
import { parseArgs } from "node:util";
import { didYouMean, GeonoteError, quote } from "../src/support/errors.js";
import { type Command, type Flags, say } from "./commands/command.js";
import { course } from "./commands/course.js";
import { install } from "./commands/install.js";
import { lab } from "./commands/lab.js";
import { report } from "./commands/report.js";
import { run } from "./commands/run.js";
import { VERSION } from "./identity.js";

const COMMANDS: Record<string, Command> = { lab, install, course, run, report };

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { argument = "", summary }]): [string, string] => [
    `${name} ${argument}`,
    summary,
  ]);
  return `Usage: geonote <command>\n\n${columns(rows)}\n\nFor a command's options: geonote <command> --help`;
}

function usage(name: string, { argument = "", summary, flags, passesOn }: Command): string {
  const rows = Object.entries(flags).map(([flag, { short, value, help }]): [string, string] => [
    `${short ? `-${short}, ` : ""}--${flag}${value ? ` <${value}>` : ""}`,
    help,
  ]);
  if (passesOn) rows.push(["-- ...", `Pass the rest on to ${passesOn}.`]);
  return `Usage: geonote ${name} ${argument}\n\n${summary}\n\n${columns(rows)}`.trimEnd();
}

function parse(name: string, command: Command, args: string[]): { argument?: string; flags: Flags } {
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([flag, { short, value }]) => [
      flag,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const refuse = (fault: string): never => {
    throw new GeonoteError(`geonote ${name} ${fault}\n\n${usage(name, command)}`);
  };
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(options, token.name)) {
      const known = Object.keys(options).map((flag) => `--${flag}`);
      refuse(`has no option ${token.rawName}.${didYouMean(token.rawName, known)}`);
    }
    const needsValue = options[token.name].type === "string";
    if (needsValue && (!token.value || token.value.startsWith("--")))
      refuse(`needs a value after ${token.rawName}.`);
    if (!needsValue && token.value !== undefined) refuse(`takes no value after ${token.rawName}.`);
  }
  const extra = positionals[command.argument ? 1 : 0];
  if (extra !== undefined) refuse(`did not expect ${quote(extra)}. A path with spaces needs quotes.`);
  if (positionals.length === 0 && /^\w/.test(command.argument ?? "")) refuse("needs a notebook.");
  return { argument: positionals[0], flags: values };
}

async function main([name = "help", ...args]: string[]): Promise<number | void> {
  if (["help", "--help", "-h"].includes(name)) return say(overview());
  if (["--version", "-v"].includes(name)) return say(VERSION);
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new GeonoteError(
      `geonote has no command ${quote(name)}.${didYouMean(name, Object.keys(COMMANDS))}\n\n${overview()}`,
    );
  }
  const command = COMMANDS[name];
  const passedOn = command.passesOn && args.includes("--") ? args.splice(args.indexOf("--")).slice(1) : [];
  if (args.includes("--help") || args.includes("-h")) return say(usage(name, command));
  const { argument, flags } = parse(name, command, args);
  return command.run(argument, flags, passedOn);
}

// A notebook may leave timers or connections open, and its cells are denied `process.exit`.
const { exit } = process;
try {
  exit((await main(process.argv.slice(2))) ?? 0);
} catch (error) {
  say(error instanceof GeonoteError ? error.message : String((error as Error).stack ?? error), "stderr");
  exit(1);
}
