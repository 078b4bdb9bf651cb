import { dataUrl, pictureFrom } from "../../display/output/picture.js";
import { escapeHtml } from "../../support/escape.js";
import { DISPLAY, INSPECT, type MimeBundle } from "../../support/mime.js";
import { checkOptions, checkValue } from "../../support/options.js";

abstract class Content {
  readonly #bundle: MimeBundle;

  protected constructor(bundle: MimeBundle) {
    this.#bundle = bundle;
  }

  /** @internal */
  [DISPLAY](): MimeBundle {
    return { ...this.#bundle };
  }

  /** @internal */
  [INSPECT](): string {
    return this.#bundle["text/plain"];
  }
}

/** HTML for a notebook to show. It is used as written, so escape any text that you did not write. */
export class HTML extends Content {
  /** `new HTML("<b>Done</b>")` */
  constructor(html: string) {
    checkValue("HTML", "html", html, "string");
    super({ "text/html": html, "text/plain": html });
  }
}

/** Markdown for a notebook to show, with mathematics between dollar signs. */
export class Markdown extends Content {
  /** `new Markdown("The largest is **Queens**.")` */
  constructor(text: string) {
    checkValue("Markdown", "text", text, "string");
    super({ "text/markdown": text, "text/plain": text });
  }
}

export interface ImageOptions {
  /** The width on the page, in pixels. */
  width?: number;
  /** The height on the page, in pixels. */
  height?: number;
  /** What the picture shows, for those who cannot see it. */
  alt?: string;
}

/** A PNG, JPEG, GIF, WebP or SVG picture for a notebook to show. The notebook keeps a copy of it. */
export class Image extends Content {
  /** `new Image("site.jpg", { width: 400 })`. The source is a file's path, or its bytes. */
  constructor(source: string | Uint8Array, options?: ImageOptions) {
    if (!(source instanceof Uint8Array)) checkValue("Image", "source", source, "string");
    const given = checkOptions("Image", options, { width: "positive", height: "positive", alt: "string" });
    const picture = pictureFrom("Image", source);
    const bundle: MimeBundle = {
      "text/plain": `<Image: ${given.alt ?? (typeof source === "string" ? source : picture.type)}>`,
    };
    const attributes = Object.entries(given).map(
      ([name, value]) => ` ${name}="${escapeHtml(String(value))}"`,
    );
    // Every viewer shows a bare PNG or JPEG; the rest need a tag.
    if (attributes.length === 0 && /png|jpeg/.test(picture.type)) {
      bundle[picture.type] = picture.bytes.toString("base64");
    } else bundle["text/html"] = `<img src="${dataUrl(picture)}"${attributes.join("")}>`;
    super(bundle);
  }
}
