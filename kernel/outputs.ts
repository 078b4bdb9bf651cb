import type { MimeBundle } from "../src/support/mime.js";

export interface CellError {
  ename: string;
  evalue: string;
  traceback: string[];
}

interface Shown {
  data: MimeBundle;
  metadata: Record<string, unknown>;
}

/** What a cell sends out while it runs: the type and content of a Jupyter message. */
export type Output =
  | { type: "stream"; content: { name: "stdout" | "stderr"; text: string } }
  | { type: "execute_result"; content: Shown & { execution_count: number } }
  | { type: "display_data" | "update_display_data"; content: Shown & { transient: { display_id?: string } } }
  | { type: "clear_output"; content: { wait: boolean } }
  | { type: "error"; content: CellError };

/** Whoever runs a cell: the Jupyter kernel or the notebook runner. */
export interface Audience {
  send(output: Output): void;
  /** Absent when nobody is there to answer. */
  ask?(prompt: string, password: boolean): Promise<string>;
}

/** CSS pixels per metre of a picture, at the 100 to the inch that figures are laid out in. */
const LAYOUT_PER_METRE = 100 / 0.0254;

/** A bundle as a message carries it. A PNG drawn finer than the screen is given its intended size. */
export function shown(data: MimeBundle): Shown {
  const head = Buffer.from(String(data["image/png"] ?? "").slice(0, 64), "base64");
  const scale = head.toString("latin1", 37, 41) === "pHYs" ? LAYOUT_PER_METRE / head.readUInt32BE(41) : 1;
  if (!(scale < 1)) return { data, metadata: {} };
  const [width, height] = [16, 20].map((at) => Math.round(head.readUInt32BE(at) * scale));
  return { data, metadata: { "image/png": { width, height } } };
}
