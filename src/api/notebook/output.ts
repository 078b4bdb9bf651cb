import { frontEnd } from "../../display/output/front-end.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { Progress } from "../../support/progress.js";

/**
 * Shows a value under the cell, as if it were the cell's last: a table, a geometry, a figure, a map,
 * `new Markdown(...)`, `new HTML(...)` or `new Image(...)`. With a `display_id`, `update_display` can replace
 * it later. Outside a notebook it prints the value's text.
 */
export function display(value: unknown, options?: { display_id?: string }): void {
  frontEnd().display(value, checkOptions("display", options, { display_id: "string" }).display_id);
}

/** Replaces, in place, what `display` showed under the same `display_id`. */
export function update_display(value: unknown, options: { display_id: string }): void {
  const { display_id } = checkOptions("update_display", options, { display_id: "string" });
  checkValue("update_display", "display_id", display_id, "string");
  frontEnd().update(value, display_id);
}

/** Removes the cell's output. With `{ wait: true }` it stays until the next output, which avoids flicker. */
export function clear_output(options?: { wait?: boolean }): void {
  frontEnd().clear(checkOptions("clear_output", options, { wait: "boolean" }).wait ?? false);
}

/** Asks for a line of text: `const name = await input("Which borough? ")`. `{ password: true }` hides it. */
export async function input(prompt = "", options?: { password?: boolean }): Promise<string> {
  checkValue("input", "prompt", prompt, "string");
  return frontEnd().input(prompt, checkOptions("input", options, { password: "boolean" }).password ?? false);
}

/**
 * Gives the items one by one and, if the loop is slow, shows a progress bar under the cell:
 * `for (const row of progress(gdf, { label: "Routing" })) { ... }`. Arrays, series and frames know their
 * `total`.
 */
export function progress<T>(items: Iterable<T>, options?: { label?: string; total?: number }): Iterable<T> {
  if (typeof items?.[Symbol.iterator] !== "function") {
    throw new GeonoteError(
      `progress: expected an array, a series or a frame, but found ${describeValue(items)}.`,
    );
  }
  const { label = "Working", total } = checkOptions("progress", options, { label: "string", total: "count" });
  const sized = items as { size?: number; length?: number };
  return {
    *[Symbol.iterator]() {
      const bar = new Progress(label, total ?? sized.size ?? sized.length ?? null);
      try {
        for (const item of items) {
          yield item;
          bar.advance();
        }
      } finally {
        bar.finish();
      }
    },
  };
}
