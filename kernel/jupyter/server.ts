// The worker thread that speaks Jupyter's protocol.
import { parentPort, workerData } from "node:worker_threads";
import { LANGUAGE_INFO, VERSION } from "../identity.js";
import { type Channel, Channels } from "./channels.js";
import { Interrupter } from "./interrupter.js";
import type { Job, ServerData, ToEngine, ToServer } from "./threads.js";
import { type Message, PROTOCOL_VERSION } from "./wire.js";

/** After an error, cells that were sent at the same time may still be on their way. */
const ABORT_WINDOW_MS = 50;

const { connection, state } = workerData as ServerData;
const channels = new Channels(connection);
const tell = (message: ToEngine): void => parentPort!.postMessage(message);
const interrupter = new Interrupter(state, () => tell({ kind: "interrupt" }));

let executionCount = 0;
let jobCount = 0;
let running: { id: number; request: Message; finish(reply: object): void } | undefined;
/** The latest cell, which also gets what is printed after it has ended. */
let latest: { id: number; request: Message } | undefined;
let shellQueue = Promise.resolve();
let abortBefore = 0;

type Handler = (request: Message, arrivedAt: number) => object | Promise<object>;

const SHELL: Record<string, Handler> = {
  kernel_info: kernelInfo,
  execute,
  complete: (request) => query("complete", request),
  inspect: (request) => query("inspect", request),
  is_complete: (request) => query("is_complete", request),
  comm_info: () => ({ comms: {} }),
  history: () => ({ history: [] }),
  shutdown: shutDown,
};

const CONTROL: Record<string, Handler> = {
  kernel_info: kernelInfo,
  interrupt: () => (void interrupter.interrupt(), {}),
  shutdown: shutDown,
};

function kernelInfo(): object {
  return {
    protocol_version: PROTOCOL_VERSION,
    implementation: "geonote",
    implementation_version: VERSION,
    language_info: LANGUAGE_INFO,
    banner: `geonote ${VERSION} on Node ${process.versions.node}`,
    help_links: [],
  };
}

function shutDown({ content }: Message): object {
  setImmediate(() => void leave());
  return { restart: content.restart === true };
}

/** The process ends when this thread does, once the engine is free to notice. */
async function leave(): Promise<void> {
  await channels.close();
  await interrupter.interrupt();
  process.exit();
}

async function perform(job: Job, request: Message): Promise<object> {
  await interrupter.settled();
  const id = ++jobCount;
  if (job.kind === "execute" && request.content.silent !== true) latest = { id, request };
  tell({ kind: "job", id, job });
  return new Promise((finish) => (running = { id, request, finish }));
}

function query(kind: "complete" | "inspect" | "is_complete", request: Message): Promise<object> {
  const { code = "", cursor_pos = Infinity } = request.content;
  return perform({ kind, code: String(code), cursor: Number(cursor_pos ?? Infinity) }, request);
}

async function execute(request: Message, arrivedAt: number): Promise<object> {
  if (arrivedAt < abortBefore) return { status: "aborted", execution_count: executionCount };
  const { silent, store_history, stop_on_error, allow_stdin } = request.content;
  const code = String(request.content.code ?? "");
  if (!silent && store_history !== false && code.trim() !== "") executionCount++;
  const execution_count = executionCount;
  if (!silent) channels.publish("execute_input", { code, execution_count }, request);
  const reply = await perform(
    { kind: "execute", code, count: execution_count, canAsk: !!allow_stdin },
    request,
  );
  if (!("ename" in reply)) return { execution_count, payload: [], user_expressions: {} };
  if (!silent && stop_on_error !== false) {
    await new Promise((resolve) => setTimeout(resolve, ABORT_WINDOW_MS));
    abortBefore = performance.now();
  }
  return { ...reply, execution_count };
}

async function respond(channel: Channel, request: Message, arrivedAt: number): Promise<void> {
  const handlers = channel === "shell" ? SHELL : CONTROL;
  const type = request.header.msg_type;
  const name = type.replace(/_request$/, "");
  channels.publish("status", { execution_state: "busy" }, request);
  if (name !== type && Object.hasOwn(handlers, name)) {
    channels.send(
      channel,
      `${name}_reply`,
      { status: "ok", ...(await handlers[name](request, arrivedAt)) },
      request,
    );
  } else if (type === "comm_open") {
    channels.publish("comm_close", { comm_id: request.content.comm_id, data: {} }, request);
  }
  channels.publish("status", { execution_state: "idle" }, request);
}

function fromJupyter(channel: Channel, message: Message): void {
  const arrivedAt = performance.now();
  if (channel === "shell") shellQueue = shellQueue.then(() => respond(channel, message, arrivedAt));
  else if (channel === "control") void respond(channel, message, arrivedAt);
  else if (message.header.msg_type === "input_reply")
    tell({ kind: "answer", text: String(message.content.value) });
}

function fromEngine(message: ToServer): void {
  switch (message.kind) {
    case "output":
      if (message.id === latest?.id) channels.publishOutput(message.output, latest.request);
      return;
    case "ask":
      if (running)
        channels.send(
          "stdin",
          "input_request",
          { prompt: message.prompt, password: message.password },
          running.request,
        );
      return;
    case "done":
      if (message.id !== running?.id) return;
      running.finish(message.reply);
      running = undefined;
      return;
    case "interrupted":
      return interrupter.acknowledge();
    case "signal":
      return void interrupter.interrupt();
  }
}

/** Jupyter names its process, so that a kernel need not outlive it. On Windows the number is not a process's. */
function followParent(): void {
  const parent = Number(process.env.JPY_PARENT_PID);
  if (!parent || process.platform === "win32" || process.ppid !== parent) return;
  const timer = setInterval(() => {
    try {
      process.kill(parent, 0);
    } catch {
      clearInterval(timer);
      void leave();
    }
  }, 1000);
}

parentPort!.on("message", fromEngine);
await channels.open(fromJupyter);
channels.publish("status", { execution_state: "starting" }, undefined);
followParent();
