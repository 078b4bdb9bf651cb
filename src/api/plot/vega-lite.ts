import type { Spec } from "../../display/plot/marks.js";
import { FONT } from "../../display/plot/text.js";
import { GeometryView, ROW, STORE } from "../../geometry/view.js";
import { rowToGeoJson } from "../../geometry/codecs/index.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { isPlainObject } from "../../support/options.js";
import type { Table } from "../../table/table.js";
import { FrameBase, TABLE } from "../internal.js";
import { DRAW, Graphic } from "./graphic.js";

/** A chart that was written as a Vega-Lite specification. */
export class VegaLiteChart extends Graphic {
  /** @internal */
  constructor(spec: Spec) {
    super();
    this[DRAW] = async () => ({ spec });
  }

  /** The chart in a few words. */
  override toString(): string {
    return "<VegaLiteChart>";
  }
}

/**
 * Shows a Vega-Lite specification of your own as a picture. A frame may stand wherever the specification takes
 * `data`.
 *
 * ```ts
 * vega_lite({ data: df, mark: "boxplot", encoding: { y: { field: "area", type: "quantitative" } } });
 * ```
 */
export function vega_lite(spec: Readonly<Record<string, unknown>>): VegaLiteChart {
  if (!isPlainObject(spec)) {
    throw new GeonoteError(
      `vega_lite: expected a specification, such as { data: df, mark: "bar", encoding: ... }, but found ${describeValue(spec)}.`,
    );
  }
  const copy = withRows(spec) as Spec;
  return new VegaLiteChart({ ...copy, config: { font: FONT, ...(copy.config as Spec | undefined) } });
}

/** A copy of part of a specification, in which frames have become rows and values are those of JSON. */
function withRows(value: unknown, key = ""): unknown {
  if (value instanceof FrameBase)
    return key === "data" ? { values: rowsOf(value[TABLE]) } : rowsOf(value[TABLE]);
  if (value instanceof GeometryView) return rowToGeoJson(value[STORE], value[ROW]);
  if (typeof value === "bigint") return Number(value);
  if (Array.isArray(value)) return value.map((item) => withRows(item));
  if (isPlainObject(value))
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, withRows(item, name)]));
  return (value as { toJSON?(): unknown } | null | undefined)?.toJSON?.() ?? value;
}

function rowsOf(table: Table): unknown[] {
  const levels = table.index.levels.filter(({ name }) => name !== null);
  return Array.from({ length: table.size }, (_, row) => {
    const labels = Object.fromEntries(levels.map(({ name, column }) => [name, column.get(row)]));
    return withRows({ ...labels, ...table.row(row) });
  });
}
