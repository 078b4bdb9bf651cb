// The only file that knows tslab. Its converter checks each cell against the declarations of the earlier ones.
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type TS from "@tslab/typescript-for-tslab";
import type * as Tslab from "tslab/dist/converter.js";
import { packageRoot } from "../../src/support/paths.js";

export type { TS };

const require = createRequire(createRequire(import.meta.url).resolve("tslab"));
const COMPILER = require.resolve("@tslab/typescript-for-tslab");

/** The compiler that tslab is built on. */
export const ts: typeof TS = require(COMPILER);

/** The converter puts this before a cell, to make a module of it. */
const PREFIX_LENGTH = `export {};${ts.sys.newLine}`.length;

const slashed = (path: string): string => path.replaceAll("\\", "/");

// tslab keeps its program and its options to itself, so it is handed a compiler that shares them.
let watch: TS.WatchOfFilesAndCompilerOptions<TS.BuilderProgram>;
require.cache[COMPILER]!.exports = {
  ...ts,
  __esModule: true,
  createWatchProgram(host: TS.WatchCompilerHostOfFilesAndCompilerOptions<TS.BuilderProgram>) {
    Object.assign(host.options, {
      lib: ["lib.es2023.d.ts"],
      types: ["node"],
      typeRoots: [slashed(dirname(dirname(require.resolve("@types/node/package.json"))))],
      checkJs: false,
      allowImportingTsExtensions: true,
      // Inferred types are written as paths into node_modules, which must not be followed out of it.
      preserveSymlinks: true,
    });
    host.resolveModuleNameLiterals = (names, from) =>
      names.map(({ text }) => resolveModule(text, from, host.options));
    // A file or a package that was missing may have been added since.
    host.hasInvalidatedResolutions = (path) => !path.includes("/node_modules/");
    const { createProgram } = host;
    host.createProgram = (...args) => {
      const builder = createProgram(...args);
      // `await (...)` has a file parsed twice, and naming a type then crashes on the half-made first tree.
      for (const file of builder.getSourceFiles()) delete (file as { original?: TS.Node }).original;
      return builder;
    };
    return (watch = ts.createWatchProgram(host));
  },
};
const tslab: typeof Tslab = require("./converter.js");
require.cache[COMPILER]!.exports = ts;

/** By Node's old rules, which can name every type of geonote's, or else by a package's "exports". */
function resolveModule(
  name: string,
  from: string,
  options: TS.CompilerOptions,
): TS.ResolvedModuleWithFailedLookupLocations {
  const found = ts.resolveModuleName(name, from, options, ts.sys);
  if (found.resolvedModule?.extension.endsWith("ts")) return found;
  const modern = ts.resolveModuleName(
    name,
    from,
    { ...options, moduleResolution: ts.ModuleResolutionKind.Bundler },
    ts.sys,
  );
  return modern.resolvedModule ? modern : found;
}

/** Something wrong that was found without running the cell. */
export interface Problem {
  message: string;
  /** TypeScript's number for it. */
  code?: number;
  /** Where it is in the cell, or in `file` if that is given. */
  start: number;
  end: number;
  file?: string;
}

/** A cell's syntax tree with its types. Positions in the tree are `offset` more than those in the cell. */
export interface TypedCell {
  file: TS.SourceFile;
  checker: TS.TypeChecker;
  offset: number;
}

export interface CheckedCell extends TypedCell {
  problems: Problem[];
  /** Makes the cell's declarations known to later cells. */
  accept(): void;
}

export interface Completions {
  start: number;
  end: number;
  matches: { text: string; kind: string }[];
}

/** Types, completion and help for the cells of one notebook, whose folder is the current one. */
export class Converter {
  private declarations = "";
  private readonly folder = slashed(process.cwd()).replace(/\/$/, "");
  private readonly changedFiles = new OwnFiles();
  private readonly converter: Tslab.Converter;

  constructor() {
    mountLibrary(`${this.folder}/node_modules`);
    this.converter = tslab.createConverter();
  }

  check(code: string): CheckedCell {
    this.changedFiles.announce();
    const { diagnostics, declOutput } = this.converter.convert(this.declarations, code);
    const problems: Problem[] = [];
    for (const { messageText, code: number, start, end, fileName } of diagnostics) {
      const last = problems.at(-1);
      // A chain of reasons arrives as several entries at one place.
      if (last?.start === start.offset && last.end === end.offset) last.message += `\n  ${messageText}`;
      else
        problems.push({
          message: messageText,
          code: number,
          start: start.offset,
          end: end.offset,
          file: fileName,
        });
    }
    const program = watch.getProgram().getProgram();
    return {
      problems,
      file: program.getSourceFile(`${this.folder}/__tslab__.ts`)!,
      checker: program.getTypeChecker(),
      offset: PREFIX_LENGTH,
      accept: () => void (this.declarations = declOutput ?? this.declarations),
    };
  }

  complete(code: string, position: number): Completions {
    const { start, end, candidates, original } = this.converter.complete(this.declarations, code, position);
    const kinds = new Map(original?.entries.map((entry) => [entry.name, entry.kind]));
    return { start, end, matches: candidates.map((text) => ({ text, kind: kinds.get(text) ?? "" })) };
  }

  inspect(code: string, position: number): TS.QuickInfo | undefined {
    return this.converter.inspect(this.declarations, code, position);
  }
}

/** The indentation of the next line if the code is unfinished, and otherwise `undefined`. */
export function continuationIndent(code: string): string | undefined {
  const { completed, indent } = tslab.isCompleteCode(code);
  return completed ? undefined : (indent ?? "");
}

/** Shows the compiler this copy of geonote in the notebook's `node_modules`, whether or not that exists. */
function mountLibrary(modules: string): void {
  const mount = `${modules}/geonote`;
  const real = (path: string): string =>
    `${path}/`.startsWith(`${mount}/`) ? slashed(packageRoot) + path.slice(mount.length) : path;
  const { readFile, fileExists, directoryExists } = ts.sys;
  ts.sys.readFile = (path, encoding) => readFile(real(path), encoding);
  ts.sys.fileExists = (path) => fileExists(real(path));
  ts.sys.directoryExists = (path) => path === modules || directoryExists(real(path));
}

/** Stands in for the compiler's file watchers, which could miss a file saved just before a cell is run. */
class OwnFiles {
  private readonly watched = new Map<string, { stamp?: number; notify: TS.FileWatcherCallback }>();

  constructor() {
    ts.sys.watchDirectory = () => ({ close() {} });
    ts.sys.watchFile = (path, notify) => {
      if (!path.includes("/node_modules/")) this.watched.set(path, { stamp: modified(path), notify });
      return { close: () => void this.watched.delete(path) };
    };
  }

  announce(): void {
    for (const [path, entry] of [...this.watched]) {
      const stamp = modified(path);
      if (stamp === entry.stamp) continue;
      const { Created, Changed, Deleted } = ts.FileWatcherEventKind;
      const kind = stamp === undefined ? Deleted : entry.stamp === undefined ? Created : Changed;
      entry.stamp = stamp;
      entry.notify(path, kind);
    }
  }
}

const modified = (path: string): number | undefined => ts.sys.getModifiedTime?.(path)?.getTime();
