import type { SaveOptions } from "../../display/plot/options.js";
import {
  displayBundle,
  type Drawable,
  save,
  toPdf,
  toPng,
  toSpec,
  toSvg,
} from "../../display/plot/output.js";
import { DISPLAY, INSPECT, type MimeBundle } from "../../support/mime.js";
import type { Value } from "../../table/columns/index.js";

export const DRAW: unique symbol = Symbol("draw");

/** A picture that shows itself as a cell's value, and can be saved. */
export abstract class Graphic {
  /** @internal */
  declare [DRAW]: Drawable;

  /** Writes a .png, .svg or .pdf file, as the name's ending says: `await ax.save("map.png", { dpi: 300 })`. */
  async save(path: string | URL, options?: SaveOptions): Promise<void> {
    await save(this[DRAW], path, options);
  }

  /** The picture as SVG text. */
  to_svg(options?: SaveOptions): Promise<string> {
    return toSvg("to_svg", this[DRAW], options);
  }

  /** The bytes of a PNG file. */
  to_png(options?: SaveOptions): Promise<Uint8Array> {
    return toPng("to_png", this[DRAW], options);
  }

  /** The bytes of a PDF file of one page, in which shapes and text stay sharp at any size. */
  to_pdf(options?: SaveOptions): Promise<Uint8Array> {
    return toPdf("to_pdf", this[DRAW], options);
  }

  /** The picture as a Vega-Lite specification that holds its data. `vega_lite(spec)` shows it again. */
  to_spec(): Promise<Record<string, Value>> {
    return toSpec(this[DRAW]);
  }

  /** The picture in a few words. */
  abstract toString(): string;

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  [DISPLAY](): Promise<MimeBundle> {
    return displayBundle(this[DRAW], this.toString());
  }
}
