import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import type * as Vega from "vega";
import type * as VegaLite from "vega-lite";
import { lazy } from "../../support/lazy.js";
import { widthIn } from "./text.js";

/** What Vega exports for those who measure its text, and does not declare. */
interface TextTools {
  textMetrics: { width(item: TextItem, text: unknown): number };
  font(item: TextItem, quoted?: boolean): string;
}

interface TextItem {
  limit?: number;
}

/**
 * Runs the one-file build of a package, which loads several times as fast as its modules. It also makes the copy
 * private, so that measuring its text does not disturb a Vega that the user imports.
 */
function loadBuild<T>(name: string, dependency?: unknown): T {
  const filename = join(dirname(createRequire(import.meta.url).resolve(name)), `${name}.min.js`);
  const exports = {};
  compileFunction(readFileSync(filename, "utf8"), ["exports", "module", "require"], { filename })(
    exports,
    {},
    () => dependency,
  );
  return exports as T;
}

export const loadVega = lazy(() => {
  const vega = loadBuild<typeof Vega & TextTools>("vega");
  vega.textMetrics.width = (item, text) => {
    const width = widthIn(vega.font(item), String(text ?? "").trim());
    // Vega measures with the limit in place both to place a text and to find where to cut it.
    return item.limit && item.limit > 0 ? Math.min(width, item.limit) : width;
  };
  return { vega, vegaLite: loadBuild<typeof VegaLite>("vega-lite", vega) };
});
