import { warn } from "../support/warnings.js";
import type { Column } from "./columns/index.js";
import { describeColumn } from "./columns/numbers.js";

type Callback = (...args: never[]) => unknown;

/** Whether a function is one of the language's converters, such as `Math.log` or `parseInt`. */
export function isBuiltInConverter(callback: Callback): boolean {
  return /\[native code\]\s*\}$/.test(String(callback)) && !/^(bound |is)/.test(callback.name);
}

/**
 * JavaScript counts `null` as 0, so `row.pop / row.area` makes a number out of a missing value. This warns, once,
 * when a callback that calculates, and never mentions `null`, gives an answer after reading a missing value.
 */
export class MissingWatch {
  private isWatching: boolean;
  private culprit: string | undefined;

  constructor(callback: Callback) {
    const source = String(callback).replaceAll("=>", "");
    this.isWatching =
      /[-+*/%<>]|Math\./.test(source) && !/null|\?\?|\?\.|\|\|\s*[\d"']|isFinite|typeof/.test(source);
  }

  /** Call when the callback has read a missing value. */
  sawMissing(column: Column, name: string | null): void {
    if (this.isWatching && column.dtype !== "bool") this.culprit = describeColumn(name);
  }

  /** Call with each result, which is passed through. */
  checked<T>(result: T, row: number): T {
    if (this.culprit === undefined) return result;
    if (result != null && result !== false && typeof result !== "object") {
      this.isWatching = false;
      warn(
        `The function gave ${String(result)} for row ${row}, where ${this.culprit} is missing: JavaScript counts null as 0, or as the text "null". ` +
          "Test for it, as in x === null ? null : x * 2, or use methods such as div() and lt(), which know about missing values.",
      );
    }
    this.culprit = undefined;
    return result;
  }
}
