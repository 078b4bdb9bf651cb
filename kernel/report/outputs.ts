import { stripVTControlCharacters } from "node:util";
import { escapeHtml } from "../../src/support/escape.js";
import { joined, plainTraceback, type StoredOutput } from "../notebook.js";
import { codeBlock } from "./highlight.js";
import { renderMath } from "./math.js";
import type { Prose } from "./prose.js";

const RUNTIME_SCRIPT = /<script data-geonote-runtime=[^]*?<\/script>/g;

/** Renders the outputs of one report. */
export class Outputs {
  private readonly runtimes = new Set<string>();

  constructor(private readonly prose: Prose) {}

  render(output: StoredOutput): string {
    if (output.output_type === "stream")
      return printed(joined(output.text), output.name === "stderr" ? "stderr" : "stdout");
    if (output.output_type === "error") return printed(plainTraceback(output), "error");
    const data = output.data ?? {};
    const text = (type: string): string => joined(data[type]);
    const alt = escapeHtml(text("text/plain").split("\n")[0]);
    const picture = ["image/png", "image/jpeg", "image/gif", "image/webp"].find((type) => type in data);
    const image =
      picture &&
      `<img src="data:${picture};base64,${escapeHtml(text(picture).replace(/\s/g, ""))}" alt="${alt}"${sizeOf(output.metadata?.[picture])}>`;

    if ("text/html" in data) return this.html(text("text/html"), image);
    if ("text/markdown" in data)
      return `<div class="output prose">${this.prose.markdown(text("text/markdown"))}</div>`;
    if ("text/latex" in data)
      return block(renderMath(text("text/latex").replace(/^\s*\$+|\$+\s*$/g, ""), true));
    if ("image/svg+xml" in data) {
      // As an image, its ids and styles cannot clash with those of another.
      return block(
        `<img src="data:image/svg+xml;base64,${Buffer.from(text("image/svg+xml")).toString("base64")}" alt="${alt}">`,
      );
    }
    if (image) return block(image);
    if ("application/json" in data)
      return block(codeBlock(JSON.stringify(data["application/json"], null, 2), "json"));
    return printed(text("text/plain"), "result");
  }

  private html(html: string, image: string | undefined): string {
    if (html.startsWith('<div class="geonote-progress">')) return "";
    const shown = this.prose.embedPictures(html).replace(RUNTIME_SCRIPT, (script) => {
      const isRepeat = this.runtimes.has(script);
      this.runtimes.add(script);
      return isRepeat ? "" : script;
    });
    if (!image || !/<script\b/i.test(html)) return block(shown);
    return `<div class="output on-screen">${shown}</div><div class="output in-print">${image}</div>`;
  }
}

const block = (html: string): string => `<div class="output">${html}</div>`;

function sizeOf(metadata: unknown): string {
  const width = Number((metadata as { width?: unknown } | undefined)?.width);
  return width > 0 ? ` width="${width}"` : "";
}

/** Text as a terminal would leave it: a carriage return starts its line again. */
function printed(text: string, kind: string): string {
  const lines = stripVTControlCharacters(text).split(/\r*\n/);
  const shown = lines.map((line) => line.replace(/\r+$/, "").split("\r").at(-1)).join("\n");
  return `<pre class="output ${kind}">\n${escapeHtml(shown.trimEnd())}</pre>`;
}
