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
