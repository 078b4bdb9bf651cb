// The little of WebAssembly that geonote uses. TypeScript declares it only with the DOM.
declare namespace WebAssembly {
  class Module {
    constructor(bytes: Uint8Array);
    static imports(module: Module): { module: string; name: string; kind: string }[];
  }
  class Instance {
    constructor(module: Module, imports: object);
    readonly exports: Record<string, unknown>;
  }
  class Table {
    readonly length: number;
    grow(by: number): number;
    set(at: number, value: unknown): void;
  }
  class RuntimeError extends Error {}
}
