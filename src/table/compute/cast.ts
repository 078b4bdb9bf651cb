import { describeValue, GeonoteError } from "../../support/errors.js";
import { flagsWhere, isAllMissing } from "../columns/build.js";
import {
  BoolColumn,
  type Column,
  columnFromValues,
  FloatColumn,
  IntegerColumn,
  MICROS_PER_DAY,
  MixedColumn,
  StringColumn,
  TemporalColumn,
  type Value,
  validityWhere,
  valuesOf,
} from "../columns/index.js";
import { CONTENTS, describeColumn, isText } from "../columns/numbers.js";
import { formatCell } from "../format.js";
import { factorize } from "../keys/factorize.js";
import { rankValues } from "../keys/sort.js";
import { toDatetime, toDuration } from "../time/convert.js";
import { wallClock } from "../time/zones.js";

const CASTS = {
  bool: toBool,
  integer: toInteger,
  float: (column: Column, what: string): Column =>
    new FloatColumn(toNumeric(column, "raise", what).numbers()),
  string: toText,
  category: toCategory,
  date: (column: Column, what: string): Column =>
    new TemporalColumn(
      "date",
      wallClock(toDatetime(column, {}, what)).map(
        (time) => Math.floor(time / MICROS_PER_DAY) * MICROS_PER_DAY,
      ),
    ),
  datetime: (column: Column, what: string): Column =>
    new TemporalColumn("datetime", wallClock(toDatetime(column, {}, what))),
  instant: (column: Column, what: string): Column =>
    column.dtype === "instant" ? column : toDatetime(column, { utc: true }, what),
  duration: (column: Column, what: string): Column => toDuration(column, {}, what),
  mixed: (column: Column): Column => new MixedColumn(valuesOf(column)),
};

/** A type that `astype` converts to. */
export type CastType = keyof typeof CASTS;

const PANDAS_NAMES: [RegExp, CastType][] = [
  [/^u?int/i, "integer"],
  [/^(float|double|number)/i, "float"],
  [/^(str|text)/, "string"],
  [/^bool/, "bool"],
  [/^datetime/, "datetime"],
  [/^timedelta/, "duration"],
  [/^object/, "mixed"],
];

export function cast(column: Column, dtype: CastType, name: string | null): Column {
  if (Object.hasOwn(CASTS, dtype)) return CASTS[dtype](column, `astype of ${describeColumn(name)}`);
  const meant = PANDAS_NAMES.find(([pattern]) => pattern.test(String(dtype)))?.[1];
  throw new GeonoteError(
    `astype: the type must be one of ${Object.keys(CASTS).join(", ")}, but it is ${describeValue(dtype)}.${meant ? ` Did you mean "${meant}"?` : ""}`,
  );
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The number that a value stands for: `null` if it is blank, `undefined` if it is no number. */
function numberIn(value: Value): number | bigint | null | undefined {
  if (value === null || typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value !== "string") return typeof value === "boolean" ? Number(value) : undefined;
  const text = value.trim();
  if (/^[+-]?\d{16,19}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return BigInt(text);
  if (DECIMAL.test(text)) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return /^(nan)?$/i.test(text) ? null : undefined;
}

/** Integers if every value is written as one, and otherwise floats. */
export function toNumeric(
  column: Column,
  errors: "raise" | "coerce",
  what: string,
): IntegerColumn | FloatColumn {
  if (column.dtype === "integer" || column.dtype === "float") return column;
  if (column.dtype === "bool") return IntegerColumn.fromNumbers(column.numbers());
  if (!isText(column) && column.dtype !== "mixed") {
    const remedy = "micros" in column ? " Take a part with dt, as in dt.year or dt.total_seconds()." : "";
    throw new GeonoteError(`${what}: ${CONTENTS[column.dtype]} cannot become numbers.${remedy}`);
  }
  const { ids, firstRows } = factorize(column);
  let hasPoint = false;
  const numbers = Array.from(firstRows, (row) => {
    const value = column.get(row);
    const number = numberIn(value);
    if (number != null && typeof value === "string") hasPoint ||= /[.e]/i.test(value);
    if (number !== undefined || errors === "coerce") return number;
    throw new GeonoteError(
      `${what}: ${describeValue(value)}, in row ${row}, is not a number. Clean it with str.replace(), or use to_numeric(values, { errors: "coerce" }) to make such values missing.`,
    );
  });
  const narrow = columnFromValues(numbers);
  return (
    narrow.dtype === "integer" && !hasPoint
      ? narrow
      : new FloatColumn(Float64Array.from(numbers, (number) => Number(number ?? NaN)))
  ).take(ids);
}

function toInteger(column: Column, what: string): Column {
  const numeric = toNumeric(column, "raise", what);
  if (numeric.dtype === "integer") return numeric;
  const row = numeric.values.findIndex((value) => Math.abs(value) >= 2 ** 63);
  if (row < 0) return IntegerColumn.fromNumbers(numeric.values.map(Math.trunc));
  throw new GeonoteError(
    `${what}: ${numeric.values[row]}, in row ${row}, does not fit a 64-bit integer. Filter it out, or keep the floats.`,
  );
}

function toBool(column: Column, what: string): Column {
  const truthAt = (row: number): boolean => {
    const value = column.get(row);
    if (typeof value !== "string") return Boolean(value);
    if (/^(true|false|1|0|)$/i.test(value)) return /^(true|1)$/i.test(value);
    throw new GeonoteError(
      `${what}: ${describeValue(value)}, in row ${row}, is neither true nor false. Compare instead, as in eq("yes").`,
    );
  };
  return new BoolColumn(
    flagsWhere(column.size, truthAt).values,
    validityWhere(column.size, (row) => !column.isNull(row)),
  );
}

function toText(column: Column): StringColumn {
  if (isText(column)) return new StringColumn(column.codes, column.dictionary);
  const { ids, firstRows } = factorize(column);
  return new StringColumn(
    ids,
    Array.from(firstRows, (row) => formatCell(column, row) as string),
  );
}

function toCategory(column: Column): Column {
  if (column.dtype === "category") return column;
  const { ids, firstRows } = rankValues(column.dtype === "mixed" ? toText(column) : column);
  return new StringColumn(
    ids,
    Array.from(firstRows, (row) => formatCell(column, row) as string),
    "category",
  );
}

/** The column as text, for `.str`. A column with no values counts as text. */
export function textOf(column: Column, name: string | null): StringColumn {
  if (isText(column) || isAllMissing(column)) return toText(column);
  if (column.dtype === "mixed")
    return StringColumn.fromStrings(column.values.map((value) => (typeof value === "string" ? value : null)));
  throw new GeonoteError(
    `str works on text, but ${describeColumn(name)} holds ${CONTENTS[column.dtype]}. Convert it first with astype("string").`,
  );
}
