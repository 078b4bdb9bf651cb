/** The state of a long job. */
export interface ProgressReport {
  /** The same for every report of one job. */
  id: number;
  label: string;
  done: number;
  /** `null` when the amount of work is not known. */
  total: number | null;
  finished: boolean;
}

/** What the library asks of the place it runs in. The kernel replaces these while it runs a cell. */
export interface Host {
  warn(message: string): void;
  progress(report: ProgressReport): void;
  /** Aborted when the user interrupts; everything that waits should listen to it. */
  signal: AbortSignal | undefined;
}

const defaults: Host = {
  warn: (message) => void process.stderr.write(`Warning: ${message}\n`),
  progress: () => {},
  signal: undefined,
};

// Kept on the global object so that a kernel also serves a second copy of the library.
const HOST = Symbol.for("geonote.host");
export const host: Host = ((globalThis as { [HOST]?: Host })[HOST] ??= defaults);

/** Replaces parts of the host, and returns the function that puts them back. */
export function setHost(changes: Partial<Host>): () => void {
  const before = { ...host };
  Object.assign(host, changes);
  return () => void Object.assign(host, before);
}
