import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { type Compiled, RUNTIME } from "./compile.js";
import { noteAwait, registerSource } from "./traceback.js";

export type Exports = Record<string, unknown>;

/** A cell or a module, ready to run. */
export interface Program {
  /** What a traceback calls it. */
  name: string;
  /** The file that its imports are relative to. */
  path: string;
  source: string;
  compiled: Compiled;
  exports: Exports;
  load(specifier: string): Promise<Exports>;
  require(specifier: string): unknown;
}

let interrupts = 0;

/** Stops the user's code at every `await` where it now waits. A rejection would be caught by its `catch`. */
export function abandonWaitingCode(): void {
  interrupts++;
}

/** Runs a program in this realm, so that it shares classes with the library. Gives its last value. */
export async function runProgram(program: Program): Promise<{ result: unknown }> {
  const id = registerSource(program.name, program.source, program.compiled);
  const runtime = new Runtime(id, program);
  // Two functions, so that the program may declare a `require` of its own.
  const code = `(exports, require, ${RUNTIME}) => async () => {\n${program.compiled.body}\n}`;
  const start = new Script(code, { filename: id, lineOffset: -1 }).runInThisContext();
  await start(program.exports, program.require, runtime)();
  return { result: runtime.result };
}

/** What compiled code calls. */
class Runtime {
  result: unknown;
  readonly meta: { url: string; filename: string; dirname: string };

  constructor(
    private readonly id: string,
    private readonly program: Program,
  ) {
    const { path } = program;
    this.meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  }

  load(specifier: string): Promise<Exports> {
    return this.program.load(specifier);
  }

  async bind(specifier: string, bindings: [local: string, exported: string][]): Promise<void> {
    const module = await this.load(specifier);
    for (const [local, name] of bindings) this.program.exports[local] = name === "*" ? module : module[name];
  }

  wait<T>(value: T | PromiseLike<T>, line: number): Promise<T> {
    const before = interrupts;
    return new Promise((resolve, reject) => {
      Promise.resolve(value).then(
        (outcome) => interrupts === before && resolve(outcome),
        (error) => {
          noteAwait(error, this.id, line);
          if (interrupts === before) reject(error);
        },
      );
    });
  }

  async *iterate<T>(items: AsyncIterable<T> | Iterable<T>, line: number): AsyncGenerator<T> {
    const iterator = (async function* () {
      yield* items;
    })();
    try {
      for (let step; !(step = await this.wait(iterator.next(), line)).done;) yield step.value;
    } finally {
      await iterator.return();
    }
  }
}
