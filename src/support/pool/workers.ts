import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { builtFile, packageRoot } from "../paths.js";

const MOST_THREADS = 8;
const IDLE_MS = 30_000;

export interface Helper {
  readonly number: number;
  readonly port: MessagePort;
  readonly worker: Worker;
}

const helpers = new Set<Helper>();
let started = 0;
let idleTimer: NodeJS.Timeout | undefined;

/** How many threads a job may use, the caller's included. `GEONOTE_THREADS` overrides it. */
export function threadCount(): number {
  const wanted = Number(process.env.GEONOTE_THREADS);
  return Number.isInteger(wanted) && wanted > 0 ? wanted : Math.min(MOST_THREADS, availableParallelism());
}

/** Where a worker finds a module. Workers cannot run TypeScript, so source files map to their built copies. */
export function builtUrl(url: string): string {
  const source = `${pathToFileURL(packageRoot).href}/src/`;
  if (!url.startsWith(source)) return url;
  return `${pathToFileURL(builtFile("src")).href}/${url.slice(source.length).replace(/\.ts$/, ".js")}`;
}

/** Up to `count` workers, started if need be. They never keep the process alive, and leave when idle. */
export function hire(count: number): Helper[] {
  try {
    while (helpers.size < count) helpers.add(start());
  } catch {
    // Where threads are not allowed, the caller works alone.
  }
  clearTimeout(idleTimer);
  // Timers cannot fire during a job, so the wait begins after it.
  setImmediate(() => {
    clearTimeout(idleTimer);
    idleTimer = setTimeout(() => helpers.forEach(dismiss), IDLE_MS).unref();
  });
  return [...helpers].slice(0, count);
}

export function dismiss(helper: Helper): void {
  if (!helpers.delete(helper)) return;
  helper.port.close();
  void helper.worker.terminate();
}

function start(): Helper {
  const { port1, port2 } = new MessageChannel();
  const number = ++started;
  const worker = new Worker(builtFile("src", "support", "pool", "worker.js"), {
    workerData: { port: port2, number },
    transferList: [port2],
    execArgv: [],
  });
  const helper = { number, port: port1, worker };
  worker.on("error", () => dismiss(helper)).on("exit", () => dismiss(helper));
  worker.unref();
  port1.unref();
  return helper;
}
