import { receiveMessageOnPort } from "node:worker_threads";
import { Progress } from "../progress.js";
import { shared } from "./sharing.js";
import {
  type Assignment,
  DELIVERED,
  type Delivery,
  NEXT_CHUNK,
  type Runner,
  TAKEN_BY,
  type Task,
} from "./task.js";
import { builtUrl, dismiss, type Helper, hire, threadCount } from "./workers.js";

export type { Runner, Task } from "./task.js";

/** Workers are called in once the rest of a job looks like taking this long. */
const WORTH_SHARING_MS = 60;
/** The least time that the caller waits for a worker's chunk before doing it itself. */
const LEAST_PATIENCE_MS = 250;

let lastId = 0;

/** Chunk starts for `size` items. A chunk ends once the weights of its items reach `chunkWeight`. */
export function chunkStarts(
  size: number,
  chunkWeight: number,
  weightOf?: (item: number) => number,
): Int32Array {
  const starts = [0];
  if (weightOf === undefined) {
    for (let start = chunkWeight; start < size; start += chunkWeight) starts.push(start);
  } else {
    for (let item = 0, weight = 0; item + 1 < size; item++) {
      weight += weightOf(item);
      if (weight < chunkWeight) continue;
      starts.push(item + 1);
      weight = 0;
    }
  }
  return Int32Array.from([...starts, size]);
}

/**
 * Runs a task chunk by chunk and returns the outputs in order. The calling thread always works too, and does
 * again whatever a worker fails to deliver, so the outputs and any error are those of a single thread.
 * `runner` does the calling thread's share.
 */
export function runChunks<Input, Output>(
  task: Task<Input, Output>,
  input: Input,
  starts: Int32Array,
  label: string,
  runner: Runner<Output> = task.open(input),
): Output[] {
  const progress = new Progress(label, starts[starts.length - 1]);
  try {
    if (starts.length === 2) return [runner.run(starts[0], starts[1])];
    return new Job(task, input, starts, runner, progress).run();
  } finally {
    progress.finish();
    runner.close?.();
  }
}

class Job<Input, Output> {
  private readonly id = ++lastId;
  private readonly chunks: number;
  private readonly board: Int32Array;
  private readonly outputs = new Map<number, Output>();
  private readonly failed = new Set<number>();
  private helpers: Helper[] | null = null;
  private slowestMs = 0;

  constructor(
    private readonly task: Task<Input, Output>,
    private readonly input: Input,
    private readonly starts: Int32Array,
    private readonly runner: Runner<Output>,
    private readonly progress: Progress,
  ) {
    this.chunks = starts.length - 1;
    this.board = new Int32Array(new SharedArrayBuffer(4 * (TAKEN_BY + this.chunks)));
  }

  run(): Output[] {
    const began = performance.now();
    for (let chunk; (chunk = Atomics.add(this.board, NEXT_CHUNK, 1)) < this.chunks;) {
      try {
        this.runHere(chunk);
      } catch (error) {
        // An earlier chunk may have failed on a worker, and its error comes first.
        Atomics.store(this.board, NEXT_CHUNK, this.chunks);
        this.complete(chunk);
        throw error;
      }
      const remainingMs = ((performance.now() - began) / (chunk + 1)) * (this.chunks - chunk - 1);
      if (this.helpers === null && remainingMs > WORTH_SHARING_MS) this.share(this.chunks - chunk - 2);
      this.collect();
    }
    this.complete(this.chunks);
    return Array.from({ length: this.chunks }, (_, chunk) => this.outputs.get(chunk) as Output);
  }

  private share(spareChunks: number): void {
    const count = Math.min(threadCount() - 1, spareChunks);
    this.helpers = count > 0 ? hire(count) : [];
    if (this.helpers.length === 0) return;
    const { id, starts, board, task } = this;
    const assignment: Assignment = {
      id,
      module: builtUrl(task.module),
      name: task.name,
      input: shared(this.input),
      starts,
      board,
    };
    for (const { port } of this.helpers) port.postMessage(assignment);
    // An interrupt skips every `finally`, but the event loop still turns afterwards.
    setImmediate(stopWorkers, board, this.helpers);
  }

  /** Sees to it that every chunk before `end` has its output. */
  private complete(end: number): void {
    const deadline = performance.now() + Math.max(LEAST_PATIENCE_MS, 4 * this.slowestMs);
    for (let chunk = 0; chunk < end; chunk++) {
      while (!this.outputs.has(chunk)) {
        const delivered = Atomics.load(this.board, DELIVERED);
        this.collect();
        if (this.outputs.has(chunk)) break;
        const patience = deadline - performance.now();
        if (patience <= 0 || this.failed.has(chunk)) this.takeOver(chunk);
        else Atomics.wait(this.board, DELIVERED, delivered, patience);
      }
    }
  }

  /** Does a chunk that a worker took. A blocked thread cannot tell a dead worker from a slow one. */
  private takeOver(chunk: number): void {
    const taker = Atomics.load(this.board, TAKEN_BY + chunk);
    this.runHere(chunk);
    this.collect();
    if (Atomics.load(this.board, TAKEN_BY + chunk) !== 0)
      this.helpers?.filter(({ number }) => number === taker).forEach(dismiss);
  }

  private runHere(chunk: number): void {
    const began = performance.now();
    this.keep(chunk, this.runner.run(this.starts[chunk], this.starts[chunk + 1]));
    this.slowestMs = Math.max(this.slowestMs, performance.now() - began);
  }

  private collect(): void {
    for (const { port } of this.helpers ?? []) {
      for (let received; (received = receiveMessageOnPort(port)) !== undefined;) {
        const { id, chunk, output } = received.message as Delivery;
        if (id !== this.id) continue;
        if (output === undefined) this.failed.add(chunk);
        else this.keep(chunk, output.value as Output);
      }
    }
  }

  private keep(chunk: number, output: Output): void {
    if (this.outputs.has(chunk)) return;
    this.outputs.set(chunk, output);
    this.progress.advance(this.starts[chunk + 1] - this.starts[chunk]);
  }
}

/** Withdraws a job's remaining chunks, and ends any worker that is still in the middle of one. */
function stopWorkers(board: Int32Array, helpers: Helper[]): void {
  Atomics.store(board, NEXT_CHUNK, board.length);
  const busy = board.subarray(TAKEN_BY);
  for (const helper of helpers) if (busy.includes(helper.number)) dismiss(helper);
}
