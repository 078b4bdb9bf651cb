/** One value in several forms, keyed by MIME type. Pictures other than SVG are base64 text. */
export type MimeBundle = { "text/plain": string } & Record<string, unknown>;

/** The method by which a value displays itself. It returns a `MimeBundle` or a promise of one. */
export const DISPLAY: unique symbol = Symbol.for("Jupyter.display");

/** The method by which a value prints under `console.log`. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** A value that displays itself. */
export interface Displayable {
  [DISPLAY](): MimeBundle | Promise<MimeBundle>;
}

export function isDisplayable(value: unknown): value is Displayable {
  return typeof (value as Partial<Displayable> | null | undefined)?.[DISPLAY] === "function";
}
