import type { Worker } from "node:worker_threads";
import { complete, inspect, isComplete } from "../cells/assist.js";
import { Executor } from "../cells/executor.js";
import { describeError } from "../cells/traceback.js";
import type { Audience } from "../outputs.js";
import { EngineState, type Job, type ToEngine, type ToServer } from "./threads.js";

/** Does the jobs that the server sends. */
export class Engine {
  private readonly executor = new Executor((work) => this.shield(work));
  private answers: ((text: string) => void)[] = [];

  constructor(
    private readonly server: Worker,
    private readonly state: Int32Array,
  ) {}

  receive(message: ToEngine): void {
    if (message.kind === "answer") return this.answers.shift()?.(message.text);
    if (message.kind === "interrupt") {
      return this.shield(() => {
        this.answers = [];
        this.executor.interrupt();
        this.tell({ kind: "interrupted" });
      });
    }
    const { id, job } = message;
    void this.perform(id, job)
      .catch((error) => ({ status: "error", ...describeError(error) }))
      .then((reply) => this.tell({ kind: "done", id, reply }));
  }

  private async perform(id: number, job: Job): Promise<object> {
    if (job.kind === "execute") {
      const audience: Audience = { send: (output) => this.tell({ kind: "output", id, output }) };
      if (job.canAsk) audience.ask = (prompt, password) => this.ask(prompt, password);
      const error = await this.executor.execute(job.code, job.count, audience);
      return error ? { status: "error", ...error } : {};
    }
    if (job.kind === "is_complete") return isComplete(job.code);
    const assist = job.kind === "complete" ? complete : inspect;
    return this.shield(() => assist(this.executor, job.code, job.cursor));
  }

  private ask(prompt: string, password: boolean): Promise<string> {
    this.tell({ kind: "ask", prompt, password });
    return new Promise((resolve) => this.answers.push(resolve));
  }

  /** Keeps the server from terminating `work`: the compiler would not survive being stopped midway. */
  private shield<T>(work: () => T): T {
    const { open, shielded, terminating } = EngineState;
    while (Atomics.compareExchange(this.state, 0, open, shielded) === terminating)
      Atomics.wait(this.state, 0, terminating, 1);
    try {
      return work();
    } finally {
      Atomics.store(this.state, 0, open);
    }
  }

  private tell(message: ToServer): void {
    this.server.postMessage(message);
  }
}
