import { host } from "./host.js";

const QUIET_START_MS = 700;
const REPORT_EVERY_MS = 200;
let nextId = 1;

/** Reports a long job to the host. A short job reports nothing. Advance it per batch, not per row. */
export class Progress {
  private readonly id = nextId++;
  private done = 0;
  private shown = false;
  private nextReportAt = performance.now() + QUIET_START_MS;

  constructor(
    private readonly label: string,
    private readonly total: number | null,
  ) {}

  advance(amount = 1): void {
    this.done += amount;
    const now = performance.now();
    if (now < this.nextReportAt) return;
    this.nextReportAt = now + REPORT_EVERY_MS;
    this.shown = true;
    this.report(false);
  }

  /** Call it in a `finally`, so that a failed job does not leave its bar running. */
  finish(): void {
    if (this.shown) this.report(true);
  }

  private report(finished: boolean): void {
    host.progress({ id: this.id, label: this.label, done: this.done, total: this.total, finished });
  }
}
