import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { GeonoteError } from "../../support/errors.js";

// geos-wasm offers one instance, and only through a promise. Operations here are synchronous and must be able to
// start afresh after an interrupt, so this file reaches the Emscripten factory inside the installed package.

export type CFunction = (...args: number[]) => number;

/** GEOS made ready to instantiate. It is plain data, so that workers share the compiled code. */
export interface GeosCode {
  readonly wasm: WebAssembly.Module;
  /** Emscripten's JavaScript half, without the WebAssembly. */
  readonly glue: string;
}

export interface GeosModule {
  /** The C functions by name, without Emscripten's underscore or the `_r` suffix. */
  readonly functions: Record<string, CFunction>;
  readonly heap: { HEAPU8: Uint8Array; HEAPU32: Uint32Array; HEAPF64: Float64Array };
  addFunction(callback: (...args: number[]) => void, signature: string): number;
}

/** The build's own stack is 64 kB and unguarded, which simplifying a long line overruns. */
const STACK_BYTES = 8 << 20;
const WASM_PREFIX = "data:application/octet-stream;base64,AGFzbQ";

let code: GeosCode | undefined;

export function geosCode(given?: GeosCode): GeosCode {
  return (code ??= given ?? readCode());
}

function readCode(): GeosCode {
  const source = readFileSync(createRequire(import.meta.url).resolve("geos-wasm"), "latin1");
  const start = source.indexOf(WASM_PREFIX) + WASM_PREFIX.indexOf(",") + 1;
  const end = source.indexOf('"', start);
  const glue = source.slice(0, start) + source.slice(end);
  const factory = find(glue, /([\w$]+)=\([\w$]+=import\.meta\.url,async function/);
  return {
    wasm: new WebAssembly.Module(Buffer.from(source.slice(start, end), "base64")),
    glue: glue.replaceAll("import.meta.url", '""').replace(/export\s*\{[^}]*\}/, `return ${factory}`),
  };
}

function find(glue: string, pattern: RegExp): string {
  const found = pattern.exec(glue)?.[1];
  if (found !== undefined) return found;
  throw new GeonoteError(
    "The installed geos-wasm is not the version that geonote depends on. Run npm install again.",
  );
}

/** The WebAssembly export behind one of the glue's minified variables. */
function exportName(glue: string, variable: RegExp): string {
  return find(glue, new RegExp(`\\(${find(glue, variable).replaceAll("$", "\\$")}=[\\w$]+\\.([\\w$]+)\\)`));
}

export function instantiateGeos(): GeosModule {
  const { wasm, glue } = geosCode();
  let exports: Record<string, CFunction> = {};
  const module = {
    printErr: (): void => {},
    instantiateWasm(imports: object, receive: (instance: WebAssembly.Instance) => void): object {
      const instance = new WebAssembly.Instance(wasm, imports);
      receive(instance);
      return (exports = instance.exports as typeof exports);
    },
  } as unknown as GeosModule["heap"] & Pick<GeosModule, "addFunction">;
  // With `instantiateWasm` the factory finishes before it returns its promise.
  (compileFunction(glue)()(module) as Promise<unknown>).catch(() => {});

  const functions: Record<string, CFunction> = {};
  for (const [, name, exported] of glue.matchAll(/\(\w+\._(GEOS\w+_r|malloc|free)=[\w$]+\.([\w$]+)\)/g)) {
    functions[name.replace(/_r$/, "")] = exports[exported];
  }
  const setStack = exports[exportName(glue, /catch\(\w+\)\{if\(([\w$]+)\(\w+\),\w+!==\w+\+0\)/)];
  setStack((functions.malloc(STACK_BYTES) + STACK_BYTES) & ~15);
  return { functions, heap: module, addFunction: module.addFunction };
}
