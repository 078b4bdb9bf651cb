import { inspect } from "node:util";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { DISPLAY, isDisplayable, type MimeBundle } from "../../support/mime.js";
import { isPlainObject } from "../../support/options.js";

/** A value as text: a string as it is, anything else as `console.log` shows it. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : inspect(value, { depth: 4, breakLength: 100 });
}

/** The forms in which a value can be shown. It is a promise only if the value takes time to draw. */
export function bundleOf(value: unknown): MimeBundle | Promise<MimeBundle> {
  if (value instanceof Promise) return value.then(bundleOf);
  if (!isDisplayable(value)) return { "text/plain": textOf(value) };
  const checked = (bundle: unknown): MimeBundle => {
    if (!isPlainObject(bundle)) {
      throw new GeonoteError(
        `A display method must return an object such as { "text/html": "..." }, not ${describeValue(bundle)}.`,
      );
    }
    const forms = Object.entries(bundle).map(([type, form]) => [type, transportable(form)]);
    return { "text/plain": bundle["text/plain"] ?? textOf(value), ...Object.fromEntries(forms) };
  };
  const bundle = value[DISPLAY]();
  return bundle instanceof Promise ? bundle.then(checked) : checked(bundle);
}

function transportable(form: unknown): unknown {
  if (typeof form === "string") return form;
  if (form instanceof Uint8Array) return Buffer.from(form).toString("base64");
  return JSON.parse(JSON.stringify(form ?? ""));
}
