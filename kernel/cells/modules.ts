import { readFileSync, statSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import * as library from "../../src/index.js";
import { GeonoteError, quote } from "../../src/support/errors.js";
import { compileModule } from "./compile.js";
import { type Exports, runProgram } from "./runtime.js";

interface OwnModule {
  exports: Exports;
  source: string;
}

/** Loads what cells import: geonote itself, packages of either kind, and the user's TypeScript files. */
export class Modules {
  private readonly own = new Map<string, OwnModule>();

  /** Forgets the user's modules if any has been edited, so that the next import runs the new code. */
  refresh(): void {
    const isEdited = ([path, { source }]: [string, OwnModule]): boolean =>
      !isFile(path) || readFileSync(path, "utf8") !== source;
    if ([...this.own].some(isEdited)) this.own.clear();
  }

  async load(specifier: string, from: string): Promise<Exports> {
    if (specifier === "geonote") return library;
    const isPath = /^\.\.?([\\/]|$)/.test(specifier) || isAbsolute(specifier);
    if (!isPath) return withInterop(await importPackage(specifier, from));
    const path = findFile(specifier, from);
    if (/\.[cm]?ts$/.test(path)) return this.loadOwn(path);
    if (path.endsWith(".json")) return withInterop({ default: JSON.parse(readFileSync(path, "utf8")) });
    return withInterop(await import(pathToFileURL(path).href));
  }

  /** A `require` for code at `from`, which also serves the modules that are already `loaded`. */
  requireFrom(from: string, loaded = new Map<string, Exports>()): (specifier: string) => unknown {
    const require = createRequire(from);
    return (specifier) => (specifier === "geonote" ? library : (loaded.get(specifier) ?? require(specifier)));
  }

  private async loadOwn(path: string): Promise<Exports> {
    const known = this.own.get(path);
    if (known) return known.exports;
    const source = readFileSync(path, "utf8");
    const exports: Exports = Object.defineProperty({}, "__esModule", { value: true });
    // Listed before it runs, so that modules may import each other.
    this.own.set(path, { exports, source });
    try {
      const compiled = compileModule(source);
      const load = (specifier: string): Promise<Exports> => this.load(specifier, path);
      const loaded = new Map<string, Exports>();
      for (const specifier of compiled.specifiers) loaded.set(specifier, await load(specifier));
      const name = relative(process.cwd(), path);
      await runProgram({
        name,
        path,
        source,
        compiled,
        exports,
        load,
        require: this.requireFrom(path, loaded),
      });
    } catch (error) {
      this.own.delete(path);
      throw error;
    }
    return exports;
  }

  /** After an interrupt: a module that was stopped while it loaded must load again. */
  forgetUnfinished(): void {
    this.own.clear();
    const { cache } = createRequire(import.meta.url);
    for (const [path, module] of Object.entries(cache)) if (!module?.loaded) delete cache[path];
  }
}

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

function findFile(specifier: string, from: string): string {
  const path = resolve(dirname(from), specifier);
  const endings = ["", ".ts", ".js", "/index.ts", "/index.js"];
  const found = [path.replace(/\.([cm]?)js$/, ".$1ts"), ...endings.map((ending) => path + ending)].find(
    isFile,
  );
  if (found) return resolve(found);
  throw new GeonoteError(
    `Cannot import ${quote(specifier)}: there is no such file in ${quote(dirname(from), 300)}.`,
  );
}

/** `import()` as a file at `from` would do it. Node has no public way to name the importing file. */
async function importPackage(specifier: string, from: string): Promise<Exports> {
  const importer = new Module(from) as Module & { _compile(code: string, path: string): void };
  importer._compile("module.exports = (specifier) => import(specifier);", from);
  try {
    return await importer.exports(specifier);
  } catch (error) {
    // CommonJS packages allow "name/file" without an extension, and "name/folder".
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ERR_MODULE_NOT_FOUND" && code !== "ERR_UNSUPPORTED_DIR_IMPORT") throw error;
    try {
      return { default: createRequire(from)(specifier) };
    } catch {
      throw error;
    }
  }
}

/** Offers every member of a CommonJS module by name, as its declarations promise. */
function withInterop(module: Exports): Exports {
  const main = module.default as Exports | undefined;
  const members = Object(main) === main && !types.isModuleNamespaceObject(main) ? main : {};
  const exports = {
    ...members,
    ...module,
    default: main?.__esModule && "default" in main ? main.default : main,
  };
  return Object.defineProperty(exports, "__esModule", { value: true });
}
