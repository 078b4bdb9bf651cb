import { shortWkt, sketchBundle } from "../../display/sketch.js";
import {
  frameSheet,
  glance,
  seriesSheet,
  type Sheet,
  TABLE_TEXT_RULES,
  type TableTextOptions,
} from "../../display/table/sheet.js";
import { sheetBundle, sheetHtml, sheetText } from "../../display/table/write.js";
import { columnOfView, type GeometryView, ROW, STORE } from "../../geometry/view.js";
import { DISPLAY, INSPECT, type MimeBundle } from "../../support/mime.js";
import { checkOptions } from "../../support/options.js";
import { FrameBase, LABELLED, SeriesBase, TABLE } from "../internal.js";

const frameGlance = ({ [TABLE]: table }: FrameBase): Sheet => frameSheet(table, glance(table.size));
const seriesGlance = ({ [LABELLED]: data }: SeriesBase): Sheet => seriesSheet(data, glance(data.index.size));

/** Within an array or an object, a table is only its summary. */
function inspected(
  name: string,
  sheet: Sheet,
  depth?: number | null,
  options?: { depth?: number | null },
): string {
  const isNested = typeof depth === "number" && typeof options?.depth === "number" && depth < options.depth;
  return isNested && sheet.rowCount > 5 ? `<${name}: ${sheet.footer}>` : sheetText(sheet);
}

export abstract class FrameDisplay extends FrameBase {
  /** The whole frame as aligned text, or as much as the options say. */
  to_string(options?: TableTextOptions): string {
    return sheetText(frameSheet(this[TABLE], checkOptions("to_string", options, TABLE_TEXT_RULES)));
  }

  /** The whole frame as an HTML table, or as much as the options say. Values are escaped. */
  to_html(options?: TableTextOptions): string {
    return sheetHtml(frameSheet(this[TABLE], checkOptions("to_html", options, TABLE_TEXT_RULES)));
  }

  /** The frame as `console.log` shows it: all of a short one, and the ends of a long one. */
  override toString(): string {
    return sheetText(frameGlance(this));
  }

  /** @internal */
  [INSPECT](depth?: number | null, options?: { depth?: number | null }): string {
    return inspected(this.constructor.name, frameGlance(this), depth, options);
  }

  /** @internal */
  [DISPLAY](): MimeBundle {
    return sheetBundle(frameGlance(this));
  }
}

export abstract class SeriesDisplay extends SeriesBase {
  /** The whole series as aligned text, or as much as the options say. */
  to_string(options?: TableTextOptions): string {
    return sheetText(seriesSheet(this[LABELLED], checkOptions("to_string", options, TABLE_TEXT_RULES)));
  }

  /** The series as `console.log` shows it: all of a short one, and the ends of a long one. */
  override toString(): string {
    return sheetText(seriesGlance(this));
  }

  /** @internal */
  [INSPECT](depth?: number | null, options?: { depth?: number | null }): string {
    return inspected(this.constructor.name, seriesGlance(this), depth, options);
  }

  /** @internal */
  [DISPLAY](): MimeBundle {
    return sheetBundle(seriesGlance(this));
  }
}

export abstract class GeometryDisplay {
  /** @internal */
  [INSPECT](this: GeometryView): string {
    return shortWkt(this[STORE], this[ROW]);
  }

  /** @internal */
  [DISPLAY](this: GeometryView): MimeBundle {
    return sketchBundle(columnOfView(this));
  }
}
