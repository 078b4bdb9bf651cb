import { Session } from "node:inspector/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { EngineState } from "./threads.js";

/** An engine that does not answer in this time is busy, and must be terminated. */
const PATIENCE_MS = 200;

/** Gets the engine to stop its cell: by asking, or else by terminating the JavaScript that it is running. */
export class Interrupter {
  private pending?: Promise<void>;
  private confirm = (): void => {};

  constructor(
    private readonly state: Int32Array,
    private readonly ask: () => void,
  ) {}

  interrupt(): Promise<void> {
    return (this.pending ??= this.insist().finally(() => (this.pending = undefined)));
  }

  /** Call it when the engine answers. */
  acknowledge(): void {
    this.confirm();
  }

  /** Resolves when no termination is on its way, so that the next cell is safe to start. */
  async settled(): Promise<void> {
    await this.pending;
  }

  private async insist(): Promise<void> {
    const answered = new Promise<boolean>((resolve) => (this.confirm = () => resolve(true)));
    this.ask();
    while (!(await Promise.race([answered, sleep(PATIENCE_MS, false)]))) {
      const { open, terminating } = EngineState;
      if (Atomics.compareExchange(this.state, 0, open, terminating) !== open) continue;
      const session = new Session();
      session.connectToMainThread();
      try {
        await session.post("Runtime.terminateExecution");
      } finally {
        session.disconnect();
        Atomics.store(this.state, 0, open);
      }
      // The termination may have hit the engine just as it took the first request.
      this.ask();
    }
  }
}
