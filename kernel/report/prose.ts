import { resolve } from "node:path";
import { Marked } from "marked";
import { dataUrl, pictureFrom } from "../../src/display/output/picture.js";
import { messageOf, quote } from "../../src/support/errors.js";
import { escapeHtml } from "../../src/support/escape.js";
import { type Cell, joined } from "../notebook.js";
import { codeBlock } from "./highlight.js";
import { mathExtensions } from "./math.js";

export interface Heading {
  depth: number;
  id: string;
  /** Its text as HTML, without tags. */
  text: string;
}

// Scripts and comments are matched only to be skipped.
const IMAGE_SOURCE =
  /<script\b[^]*?<\/script>|<!--[^]*?-->|(<img\b(?:[^>"']|"[^"]*"|'[^']*')*?\ssrc\s*=\s*)("[^"]*"|'[^']*'|[^\s>]+)/gi;

/** Renders the Markdown of one report, collecting its headings and embedding its pictures. */
export class Prose {
  readonly headings: Heading[] = [];
  private readonly marked = new Marked({ extensions: mathExtensions });

  constructor(
    private readonly folder: string,
    private readonly warn: (message: string) => void,
  ) {
    const heading = this.heading.bind(this);
    this.marked.use({
      renderer: {
        code: ({ text, lang = "" }) => codeBlock(text, lang.split(" ")[0]),
        heading({ tokens, depth }) {
          return heading(this.parser.parseInline(tokens), depth);
        },
      },
    });
  }

  markdown(text: string, attachments?: Cell["attachments"]): string {
    return this.embedPictures(this.marked.parse(text, { async: false }), attachments);
  }

  embedPictures(html: string, attachments: Cell["attachments"] = {}): string {
    return html.replace(IMAGE_SOURCE, (whole, before?: string, value = "") => {
      if (before === undefined || /^["']?data:/i.test(value)) return whole;
      const url = this.embedded(decoded(value.replace(/^["']|["']$/g, "")), attachments);
      return url === undefined ? whole : `${before}"${escapeHtml(url)}"`;
    });
  }

  private embedded(source: string, attachments: NonNullable<Cell["attachments"]>): string | undefined {
    if (/^(https?:)?\/\//i.test(source)) {
      this.warn(
        `the picture ${quote(source)} will need the network. Save it beside the notebook to embed it.`,
      );
      return undefined;
    }
    const [type, data] = Object.entries(attachments[source.replace(/^attachment:/, "")] ?? {})[0] ?? [];
    if (type)
      return `data:${type};base64,${joined(data).replace(/^\s*<[^]*/, (svg) => Buffer.from(svg).toString("base64"))}`;
    try {
      return dataUrl(pictureFrom("a picture is left out", resolve(this.folder, source)));
    } catch (error) {
      this.warn(messageOf(error).replace(/ Paths start.*/, ""));
      return "data:,";
    }
  }

  /** Its id is the one that Jupyter gives it, so that links within the notebook work. */
  private heading(html: string, depth: number): string {
    const text = html.replace(/<math[^]*?<\/math>|<[^>]*>/g, "").trim();
    const base = text.replace(/\s/g, "-").replaceAll('"', "&quot;");
    let id = base;
    for (let copy = 2; this.headings.some((earlier) => earlier.id === id); copy++) id = `${base}-${copy}`;
    this.headings.push({ depth, id, text });
    return `<h${depth} id="${id}">${html}</h${depth}>\n`;
  }
}

function decoded(attribute: string): string {
  const url = attribute.replaceAll("&#39;", "'").replaceAll("&amp;", "&");
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}
