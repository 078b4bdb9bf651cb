import { describeValue, GeonoteError, quote } from "../../support/errors.js";
import { checkValue, isPlainObject } from "../../support/options.js";
import { isAllMissing } from "../../table/columns/build.js";
import { type Column, FloatColumn, type StringColumn, TemporalColumn } from "../../table/columns/index.js";
import { cast, type CastType } from "../../table/compute/cast.js";
import { Table } from "../../table/table.js";
import { parseTimes } from "../../table/time/parse.js";
import type { SheetOptions } from "./sheet.js";

const TEXT_TYPES = /^(str|string|object|category)$/;
const DATE_START =
  /^\s*(\d{1,4}([-/.])\d\d?\2\d{2,4}|\d\d?[- ][a-z]{3,9}\.?[- ,]+\d{2,4}|[a-z]{3,9}\.? \d\d?,? \d{4})/i;

/** Acts on the `dtype` and `parse_dates` options. */
export class ColumnTypes {
  private readonly dtypes: ReadonlyMap<string, string>;
  private readonly dateNames: readonly string[];

  constructor(
    private readonly options: SheetOptions,
    names: readonly string[],
    private readonly label: string,
  ) {
    const { dtype, parse_dates } = options;
    const entries =
      dtype == null
        ? []
        : isPlainObject(dtype)
          ? Object.entries(dtype)
          : names.map((name) => [name, dtype] as const);
    const wrong = entries.find(([, type]) => typeof type !== "string");
    if (wrong)
      throw new GeonoteError(
        `dtype takes the name of a type, as in { dtype: { zip: "string" } }, but found ${describeValue(wrong[1])}.`,
      );
    this.dtypes = new Map(entries as [string, string][]);
    this.dateNames = typeof parse_dates === "boolean" ? [] : [parse_dates ?? []].flat();
    checkValue(label, "parse_dates", this.dateNames, "names");
    if (!parse_dates && (options.dayfirst !== undefined || options.date_format !== undefined)) {
      throw new GeonoteError(
        'dayfirst and date_format say how to read dates, so name the columns too, as in { parse_dates: ["day"] }.',
      );
    }
    const blank = new Table(names.map((name) => [name, new FloatColumn(new Float64Array())]));
    for (const name of [...this.dtypes.keys(), ...this.dateNames]) blank.column(name);
  }

  /** Whether a column is to be taken as it is written, with no guess at its type. */
  wantsText(name: string): boolean {
    return TEXT_TYPES.test(this.dtypes.get(name) ?? "") || this.dateNames.includes(name);
  }

  apply(name: string, column: Column): Column {
    const { parse_dates, dayfirst, date_format } = this.options;
    const what = `${this.label}, column ${quote(name)}`;
    const dtype = this.dtypes.get(name);
    if (dtype !== undefined) return cast(column, castType(dtype), name);
    if (column instanceof TemporalColumn) return column;
    if (!this.dateNames.includes(name) && !(parse_dates === true && looksLikeDates(column))) return column;
    return parseTimes(cast(column, "string", name) as StringColumn, { dayfirst, format: date_format }, what);
  }
}

/** pandas' names are taken too. */
function castType(dtype: string): CastType {
  return /^(str|object)$/.test(dtype)
    ? "string"
    : /^u?int\d*$/i.test(dtype)
      ? "integer"
      : /^float\d*$/i.test(dtype)
        ? "float"
        : (dtype as CastType);
}

function looksLikeDates(column: Column): boolean {
  if (column.dtype !== "string" || isAllMissing(column)) return false;
  for (let row = 0; row < Math.min(column.size, 1000); row++)
    if (!column.isNull(row) && !DATE_START.test(column.get(row) as string)) return false;
  return true;
}
