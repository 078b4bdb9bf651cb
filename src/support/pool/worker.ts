import { type MessagePort, workerData } from "node:worker_threads";
import { buffersOf } from "./sharing.js";
import {
  type Assignment,
  DELIVERED,
  type Delivery,
  NEXT_CHUNK,
  type Runner,
  TAKEN_BY,
  type Task,
} from "./task.js";

const { port, number } = workerData as { port: MessagePort; number: number };

/** Takes chunks until none is left or one fails. */
function work({ id, input, starts, board }: Assignment, task: Task<unknown, unknown>): void {
  const chunks = starts.length - 1;
  if (Atomics.load(board, NEXT_CHUNK) >= chunks) return;
  // Opened before any chunk is taken, so that the caller never waits for a worker to warm up.
  const runner = task.open(input);
  try {
    for (let chunk; (chunk = Atomics.add(board, NEXT_CHUNK, 1)) < chunks;) {
      Atomics.store(board, TAKEN_BY + chunk, number);
      const output = attempt(runner, starts[chunk], starts[chunk + 1]);
      port.postMessage({ id, chunk, output } satisfies Delivery, [...buffersOf(output)]);
      Atomics.store(board, TAKEN_BY + chunk, 0);
      Atomics.add(board, DELIVERED, 1);
      Atomics.notify(board, DELIVERED);
      if (output === undefined) return;
    }
  } finally {
    runner.close?.();
  }
}

function attempt(runner: Runner<unknown>, start: number, end: number): Delivery["output"] {
  try {
    return { value: runner.run(start, end) };
  } catch {
    return undefined;
  }
}

// Anything else that goes wrong ends this worker, and the caller does the work itself.
port.on("message", async (assignment: Assignment) => {
  work(assignment, (await import(assignment.module))[assignment.name]);
});
