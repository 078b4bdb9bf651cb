// Cells run on the main thread, the engine. The protocol runs on a worker, the server, so that a busy cell stops
// neither the heartbeat nor its own output, and can be terminated from outside.
import type { Output } from "../outputs.js";
import type { Connection } from "./wire.js";

export interface ServerData {
  connection: Connection;
  /** One cell of shared memory that holds an `EngineState`. */
  state: Int32Array;
}

export const EngineState = { open: 0, shielded: 1, terminating: 2 } as const;

export type Job =
  | { kind: "execute"; code: string; count: number; canAsk: boolean }
  | { kind: "complete" | "inspect" | "is_complete"; code: string; cursor: number };

export type ToEngine =
  { kind: "job"; id: number; job: Job } | { kind: "answer"; text: string } | { kind: "interrupt" };

export type ToServer =
  | { kind: "output"; id: number; output: Output }
  | { kind: "ask"; prompt: string; password: boolean }
  | { kind: "done"; id: number; reply: object }
  /** The engine has dealt with an interrupt. */
  | { kind: "interrupted" }
  /** The process got SIGINT. */
  | { kind: "signal" };
