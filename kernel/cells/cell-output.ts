import { randomUUID } from "node:crypto";
import { bundleOf } from "../../src/display/output/bundle.js";
import type { FrontEnd } from "../../src/display/output/front-end.js";
import { GeonoteError } from "../../src/support/errors.js";
import type { ProgressReport } from "../../src/support/host.js";
import type { MimeBundle } from "../../src/support/mime.js";
import { type Audience, type Output, shown } from "../outputs.js";
import { progressBar } from "./progress-bar.js";

/** More printed text than this would freeze the page that shows it. */
const MAX_PRINTED_CHARACTERS = 10_000_000;

/** Sends one cell's output in the order in which it was made, though a figure takes time to draw. */
export class CellOutput implements FrontEnd {
  private queue: { output?: Output; drawn?: Promise<void> }[] = [];
  private readonly failures: unknown[] = [];
  private readonly warnings = new Set<string>();
  private readonly bars = new Map<number, string>();
  private printed = 0;

  constructor(private readonly audience: Audience) {}

  print(name: "stdout" | "stderr", text: string): void {
    if (this.printed > MAX_PRINTED_CHARACTERS || text === "") return;
    const room = MAX_PRINTED_CHARACTERS - this.printed;
    this.printed += text.length;
    this.send({ type: "stream", content: { name, text: text.slice(0, room) } });
    if (text.length <= room) return;
    const notice = "\nThis cell has printed 10 million characters. The rest of what it prints is left out.\n";
    this.send({ type: "stream", content: { name: "stderr", text: notice } });
  }

  /** A warning that is given in a loop shows once. */
  warn(message: string): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.send({ type: "stream", content: { name: "stderr", text: `Warning: ${message}\n` } });
  }

  progress(report: ProgressReport): void {
    const known = this.bars.get(report.id);
    const display_id = known ?? randomUUID();
    this.bars.set(report.id, display_id);
    // Not queued: the bar may be that of a figure which is still being drawn.
    this.audience.send({
      type: known ? "update_display_data" : "display_data",
      content: { data: progressBar(report), metadata: {}, transient: { display_id } },
    });
  }

  display(value: unknown, id: string | undefined): void {
    this.show(value, (data) => ({
      type: "display_data",
      content: { ...shown(data), transient: { display_id: id } },
    }));
  }

  update(value: unknown, id: string): void {
    this.show(value, (data) => ({
      type: "update_display_data",
      content: { ...shown(data), transient: { display_id: id } },
    }));
  }

  result(value: unknown, count: number): void {
    this.show(value, (data) => ({
      type: "execute_result",
      content: { ...shown(data), execution_count: count },
    }));
  }

  clear(wait: boolean): void {
    this.warnings.clear();
    this.bars.clear();
    this.printed = 0;
    this.send({ type: "clear_output", content: { wait } });
  }

  async input(prompt: string, password: boolean): Promise<string> {
    if (!this.audience.ask) {
      throw new GeonoteError(
        "input: nobody can answer while a notebook runs unattended. Write the value in the cell, or read it " +
          "from process.env.",
      );
    }
    await this.drained();
    return this.audience.ask(prompt, password);
  }

  /** Resolves when everything is sent, and rejects if something could not be drawn. */
  async drained(): Promise<void> {
    while (this.queue.length > 0) await this.queue[0].drawn;
    if (this.failures.length > 0) throw this.failures.splice(0)[0];
  }

  /** Sends what is ready, and gives up on what is still being drawn. */
  abandon(): void {
    this.queue = this.queue.filter((entry) => !entry.drawn);
    this.flush();
  }

  send(output: Output): void {
    if (this.queue.length === 0) this.audience.send(output);
    else this.queue.push({ output });
  }

  private show(value: unknown, wrap: (data: MimeBundle) => Output): void {
    const bundle = bundleOf(value);
    if (!(bundle instanceof Promise)) return this.send(wrap(bundle));
    const entry: (typeof this.queue)[number] = {};
    entry.drawn = bundle
      .then(
        (data) => void (entry.output = wrap(data)),
        (error) => void this.failures.push(error),
      )
      .then(() => {
        entry.drawn = undefined;
        this.flush();
      });
    this.queue.push(entry);
  }

  private flush(): void {
    const waiting = this.queue.findIndex((entry) => entry.drawn);
    for (const { output } of this.queue.splice(0, waiting < 0 ? this.queue.length : waiting)) {
      if (output) this.audience.send(output);
    }
  }
}
