/** Does stretches of one job. Each thread has its own, so it may keep what the next stretch can reuse. */
export interface Runner<Output> {
  run(start: number, end: number): Output;
  close?(): void;
}

/**
 * Work on a range of items that any thread can do. Input and output cross threads, so they must be plain data:
 * typed arrays are shared or moved, and class instances arrive as plain objects.
 */
export interface Task<Input, Output> {
  /** The `import.meta.url` of the module that exports the task. */
  readonly module: string;
  /** The name that it is exported under. */
  readonly name: string;
  open(input: Input): Runner<Output>;
}

/** What a worker is sent for each job. */
export interface Assignment {
  readonly id: number;
  readonly module: string;
  readonly name: string;
  readonly input: unknown;
  /** Where each chunk starts, and the last one ends. */
  readonly starts: Int32Array;
  /** Shared counters: `NEXT_CHUNK`, `DELIVERED`, then for each chunk the number of the worker now doing it. */
  readonly board: Int32Array;
}

export const NEXT_CHUNK = 0;
export const DELIVERED = 1;
export const TAKEN_BY = 2;

/** What a worker sends back for each chunk. Without `output` it failed, and the caller does the chunk again. */
export interface Delivery {
  readonly id: number;
  readonly chunk: number;
  readonly output?: { value: unknown };
}
