import type * as Canvas from "@napi-rs/canvas";
import { lazy, lazyModule } from "../../support/lazy.js";

export const canvasModule = lazyModule<typeof Canvas>("@napi-rs/canvas");

// The first three have the same widths, so a layout made with one holds in a viewer that has another.
const LATIN = ["Liberation Sans", "Arial", "Helvetica", "DejaVu Sans"];
const OTHER_SCRIPTS = ["Noto Sans", "Noto Sans CJK SC", "PingFang SC", "Microsoft YaHei", "Arial Unicode MS"];
export const FONT = `${[...LATIN, ...OTHER_SCRIPTS].map((name) => `'${name}'`).join(", ")}, sans-serif`;

export const INK = "#1f2933";
export const MUTED = "#52606d";

const ruler = lazy(() => canvasModule().createCanvas(1, 1).getContext("2d"));

/** The width of a line in a font that is written as in CSS. */
export function widthIn(font: string, text: string): number {
  const context = ruler();
  if (context.font !== font) context.font = font;
  return context.measureText(text).width;
}

export function textWidth(text: string, size: number, bold = false): number {
  return widthIn(`${bold ? "bold " : ""}${size}px ${FONT}`, text);
}

/** Text on one line, without the control characters that XML and the canvas refuse. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]+/gu, " ");
}

/** The text on one line, cut short with an ellipsis if it is wider than `width`. */
export function fitted(text: string, width: number, size: number, bold = false): string {
  const characters = Array.from(oneLine(text.slice(0, 400)));
  if (textWidth(characters.join(""), size, bold) <= width) return characters.join("");
  characters.length = Math.min(characters.length, Math.ceil((4 * width) / size));
  while (characters.length > 1 && textWidth(`${characters.join("")}…`, size, bold) > width) characters.pop();
  return `${characters.join("").trimEnd()}…`;
}

/** The text broken at its newlines, and between words to fit `width`. */
export function wrapped(text: string, width: number, size: number, bold = false): string[] {
  return text.split(/\r?\n/).flatMap((paragraph) => {
    const lines: string[] = [];
    for (const word of oneLine(paragraph).split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && textWidth(longer, size, bold) <= width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  });
}
