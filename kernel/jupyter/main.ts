// The program that Jupyter starts. Its argument is the connection file.
import { readFileSync, writeSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { EngineState, type ServerData, type ToServer } from "./threads.js";

const state = new Int32Array(new SharedArrayBuffer(4)).fill(EngineState.shielded);
const workerData: ServerData = { connection: JSON.parse(readFileSync(process.argv[2], "utf8")), state };
const server = new Worker(new URL("./server.js", import.meta.url), { workerData });

const { exit } = process;
server.on("error", (error: Error) => writeSync(2, `The geonote kernel stopped: ${error.stack}\n`));
server.on("exit", (code) => exit(code));
process.on("SIGINT", () => server.postMessage({ kind: "signal" } satisfies ToServer));

// The server is already answering while the compiler loads.
const loading = import("./engine.js").then(({ Engine }) => {
  const engine = new Engine(server, state);
  Atomics.store(state, 0, EngineState.open);
  return engine;
});
server.on("message", (message) => void loading.then((engine) => engine.receive(message)));
