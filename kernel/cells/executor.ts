import { join } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { inspect } from "node:util";
import { setFrontEnd } from "../../src/display/output/front-end.js";
import { GeonoteError } from "../../src/support/errors.js";
import { setHost } from "../../src/support/host.js";
import type { Audience, CellError } from "../outputs.js";
import { CellOutput } from "./cell-output.js";
import { compileCell } from "./compile.js";
import { Converter, ts, type TypedCell } from "./converter.js";
import { hintForError, problemsOf } from "./hints/index.js";
import { Modules } from "./modules.js";
import { abandonWaitingCode, type Program, runProgram } from "./runtime.js";
import { Scope } from "./scope.js";
import { describeError, describeProblems } from "./traceback.js";

const INTERRUPTED = "The cell was stopped. Your variables are kept.";

/**
 * Runs the cells of one notebook in the current folder. It takes over the process: what is printed, and errors
 * that nothing catches, go to the latest cell.
 */
export class Executor {
  readonly converter = new Converter();
  private readonly modules = new Modules();
  private readonly scope = new Scope();
  private readonly path = join(process.cwd(), "notebook.cjs");
  private output = new CellOutput({ send() {} });
  private aborter = new AbortController();
  private stop?: (error: CellError) => void;

  /** `shield` runs work that an interrupt must not cut short. */
  constructor(private readonly shield: <T>(work: () => T) => T = (work) => work()) {
    // The cell's own frame lies below all of the library's.
    Error.stackTraceLimit = 100;
    for (const name of ["stdout", "stderr"] as const) this.capture(name);
    process.on("uncaughtException", (error) => this.reportStray(error));
    process.on("unhandledRejection", (error) => this.reportStray(error));
    process.exit = () => {
      throw new GeonoteError("process.exit would end the notebook. To stop a cell, throw an error.");
    };
  }

  /** Runs a cell to its end. If it fails, the error is both sent and returned. */
  async execute(code: string, count: number, audience: Audience): Promise<CellError | undefined> {
    const output = (this.output = new CellOutput(audience));
    setFrontEnd(output);
    setHost({
      warn: (message) => output.warn(message),
      progress: (report) => output.progress(report),
      signal: this.aborter.signal,
    });
    const error = await new Promise<CellError | undefined>((resolve) => {
      this.stop = resolve;
      // On a stack of its own, so that terminating the cell does not take this call with it.
      void Promise.resolve()
        .then(() => this.attempt(code, count, output))
        .then(resolve);
    });
    this.stop = undefined;
    if (error) output.send({ type: "error", content: error });
    return error;
  }

  /** Ends the running cell, and whatever it waits for. Code that never yields must be terminated first. */
  interrupt(): void {
    if (!this.stop) return;
    abandonWaitingCode();
    this.aborter.abort();
    this.aborter = new AbortController();
    this.modules.forgetUnfinished();
    this.output.abandon();
    this.stop(describeError(Object.assign(new Error(INTERRUPTED), { name: "Interrupted" })));
  }

  /** The value of one of the notebook's variables, if it has one. */
  variable(name: string): unknown {
    return Object.getOwnPropertyDescriptor(this.scope.values, name)?.value;
  }

  private async attempt(code: string, count: number, output: CellOutput): Promise<CellError | undefined> {
    try {
      const program = this.shield(() => this.prepare(code, `Cell [${count}]`));
      if ("traceback" in program) return program;
      const { result } = await runProgram(program);
      const value = result instanceof Promise ? await result : result;
      if (value !== undefined) output.result(typeof value === "string" ? shownText(value) : value, count);
      // Node reports a rejection that nothing handled only after the current task.
      await new Promise(setImmediate);
      await output.drained();
      return undefined;
    } catch (error) {
      await output.drained().catch(() => {});
      return describeError(error, hintForError(error));
    }
  }

  private prepare(source: string, name: string): Program | CellError {
    const cell = this.converter.check(source);
    const problems = problemsOf(cell);
    if (problems.length > 0) return describeProblems(name, source, problems);
    const names = declaredValues(cell);
    const compiled = compileCell(source, this.scope.names, names);
    cell.accept();
    for (const variable of names) this.scope.declare(variable, name);
    this.modules.refresh();
    const { path } = this;
    const load: Program["load"] = (specifier) => this.modules.load(specifier, path);
    return {
      name,
      path,
      source,
      compiled,
      exports: this.scope.values,
      load,
      require: this.modules.requireFrom(path),
    };
  }

  private capture(name: "stdout" | "stderr"): void {
    const decoder = new StringDecoder();
    // Otherwise the console would colour and clear as if for the terminal that started the kernel.
    process[name].isTTY = false;
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.output.print(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
      const written = rest.at(-1);
      if (typeof written === "function") written();
      return true;
    };
  }

  private reportStray(error: unknown): void {
    if ((error as Error | undefined)?.name === "AbortError") return;
    const { traceback } = describeError(
      error,
      "Nothing was waiting for the work that failed. Is an `await` missing?",
    );
    this.output.print("stderr", `Uncaught ${traceback.join("\n")}\n`);
  }
}

/** Text of several lines is shown as it is; one line is quoted, so that "1" differs from 1. */
function shownText(text: string): string {
  return text.includes("\n") ? text : inspect(text);
}

function declaredValues({ file, checker }: TypedCell): string[] {
  const isAmbient = (node: Parameters<typeof ts.getCombinedModifierFlags>[0]): boolean =>
    (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) !== 0;
  return checker
    .getSymbolsInScope(file, ts.SymbolFlags.Value | ts.SymbolFlags.ExportValue)
    .filter((symbol) =>
      symbol.declarations?.some((node) => node.getSourceFile() === file && !isAmbient(node)),
    )
    .map((symbol) => symbol.name)
    .filter((name) => name !== "default");
}
