import { escapeHtml } from "../../src/support/escape.js";
import type { ProgressReport } from "../../src/support/host.js";
import type { MimeBundle } from "../../src/support/mime.js";

export function progressBar({ label, done, total, finished }: ProgressReport): MimeBundle {
  const count = (amount: number): string => Math.round(amount).toLocaleString("en-US");
  const text = `${label}: ${count(done)}${total === null ? "" : ` of ${count(total)}`}`;
  const amount = total ? ` value="${done}" max="${total}"` : finished ? ' value="1"' : "";
  return {
    "text/plain": text,
    "text/html":
      `<div class="geonote-progress"><progress${amount} style="width:16em;vertical-align:middle"></progress> ` +
      `${escapeHtml(text)}</div>`,
  };
}
