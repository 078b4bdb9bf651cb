import { readFileSync } from "node:fs";
import { escapeHtml } from "../../src/support/escape.js";
import { VERSION } from "../identity.js";
import { type Cell, hasTag, joined, type Notebook } from "../notebook.js";
import { codeBlock } from "./highlight.js";
import { mathStyles } from "./math.js";
import { Outputs } from "./outputs.js";
import { type Heading, Prose } from "./prose.js";
import { withoutSecrets } from "./secrets.js";

export interface ReportOptions {
  /** The title of a notebook that has no other. */
  name: string;
  title?: string;
  /** Where the paths of pictures start from. */
  folder: string;
  showsInput: boolean;
  showsContents: boolean;
  warn(message: string): void;
}

const FEWEST_HEADINGS_FOR_CONTENTS = 3;

/** A notebook as one page that needs no other file. */
export function reportPage(notebook: Notebook, options: ReportOptions): string {
  const prose = new Prose(options.folder, options.warn);
  const outputs = new Outputs(prose);
  const language = notebook.metadata?.kernelspec?.language ?? "typescript";

  function render(cell: Cell): string {
    const source = joined(cell.source);
    if (hasTag(cell, "remove-cell")) return "";
    if (cell.cell_type === "markdown") {
      return folded(cell, "cell", `<div class="prose">${prose.markdown(source, cell.attachments)}</div>`);
    }
    if (cell.cell_type === "raw")
      return /html/i.test(String(cell.metadata?.raw_mimetype ?? cell.metadata?.format)) ? source : "";
    const showsInput = options.showsInput && source.trim() !== "" && !hasTag(cell, "remove-input");
    const shown = hasTag(cell, "remove-output") ? [] : (cell.outputs ?? []);
    const input = folded(cell, "input", showsInput ? codeBlock(source.trimEnd(), language) : "");
    const body = input + folded(cell, "output", shown.map((output) => outputs.render(output)).join("\n"));
    return body && folded(cell, "cell", `<section class="cell">${body}</section>`);
  }

  const body = withoutSecrets(notebook).cells.map(render).filter(Boolean).join("\n");
  const named = options.title ?? notebook.metadata?.title;
  const title = named ? escapeHtml(String(named)) : (prose.headings[0]?.text ?? escapeHtml(options.name));
  const styles = readFileSync(new URL("report.css", import.meta.url), "utf8") + mathStyles(body);
  return [
    "<!doctype html>",
    '<html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta name="generator" content="geonote ${VERSION}"><link rel="icon" href="data:,">`,
    `<title>${title}</title>`,
    `<style>${styles}</style></head><body>`,
    options.showsContents ? contents(prose.headings) : "",
    `<main>\n${body}\n</main></body></html>\n`,
  ].join("\n");
}

/** A part tagged `hide-<part>` is there for a reader who opens it, as in Jupyter Book. */
function folded(cell: Cell, part: "cell" | "input" | "output", html: string): string {
  if (html === "" || !hasTag(cell, `hide-${part}`)) return html;
  return `<details class="folded"><summary>Show ${part === "input" ? "code" : part}</summary>${html}</details>`;
}

function contents(headings: Heading[]): string {
  const hasOneTitle = headings.filter(({ depth }) => depth === 1).length === 1;
  const sections = headings.filter(({ depth }) => depth <= 3 && !(hasOneTitle && depth === 1));
  if (sections.length < FEWEST_HEADINGS_FOR_CONTENTS) return "";
  const top = Math.min(...sections.map(({ depth }) => depth));
  const items = sections.map(
    ({ depth, id, text }) => `<li class="level-${depth - top}"><a href="#${id}">${text}</a></li>`,
  );
  return `<nav aria-label="Contents"><b>Contents</b><ul>${items.join("")}</ul></nav>`;
}
