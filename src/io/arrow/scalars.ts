import { quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import {
  type Column,
  columnFromValues,
  FloatColumn,
  IntegerColumn,
  isValid,
  StringColumn,
  TemporalColumn,
  type Validity,
} from "../../table/columns/index.js";
import { offsetsOf } from "../../table/time/zones.js";

// The value types that Arrow and Parquet share, as columns.

/** How many ticks of each unit of time make a second. */
export const TICKS_PER_SECOND = { SECONDS: 1, MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 } as const;

/** A little short of the last moment that a `Date` holds. */
const LAST_MICROS = 8.6e18;

/** The low and high words of each value, which loops read without making a bigint. */
function wordsOf(values: BigInt64Array | BigUint64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.length * 2);
}

export function integersFrom64(values: BigInt64Array, validity: Validity): IntegerColumn {
  const words = wordsOf(values);
  const narrow = new Int32Array(values.length);
  for (let row = 0; row < narrow.length; row++) {
    if (!isValid(validity, row)) continue;
    if (words[2 * row + 1] !== words[2 * row] >> 31) return new IntegerColumn(values, validity);
    narrow[row] = words[2 * row];
  }
  return new IntegerColumn(narrow, validity);
}

/** Values past 2^63 fit no integer column, so they make a mixed one, with every digit. */
export function integersFromUnsigned64(values: BigUint64Array, validity: Validity): Column {
  const signed = new BigInt64Array(values.buffer, values.byteOffset, values.length);
  if (!signed.some((value, row) => value < 0n && isValid(validity, row)))
    return integersFrom64(signed, validity);
  return columnFromValues(Array.from(values, (value, row) => (isValid(validity, row) ? value : null)));
}

export function widened(values: Int32Array | BigInt64Array): BigInt64Array {
  if (values instanceof BigInt64Array) return values;
  const wide = new BigInt64Array(values.length);
  const words = wordsOf(wide);
  for (let row = 0; row < values.length; row++) {
    words[2 * row] = values[row];
    words[2 * row + 1] = values[row] >> 31;
  }
  return wide;
}

/** A copy as floats, each times `scale`, with NaN for a missing one. */
export function floatsFrom(values: ArrayLike<number>, validity: Validity, scale = 1): Float64Array {
  const floats = new Float64Array(values);
  if (validity === null && scale === 1) return floats;
  for (let row = 0; row < floats.length; row++)
    floats[row] = isValid(validity, row) ? floats[row] * scale : NaN;
  return floats;
}

/** Counts of a unit of time as microseconds, with NaN for a missing one. */
export function microsFrom(
  ticks: Int32Array | BigInt64Array,
  validity: Validity,
  ticksPerSecond: number,
  name: string,
): Float64Array {
  if (ticks instanceof Int32Array) return floatsFrom(ticks, validity, 1e6 / ticksPerSecond);
  const micros = new Float64Array(ticks.length).fill(NaN);
  let isCut = false;
  for (let row = 0; row < micros.length; row++) {
    if (!isValid(validity, row)) continue;
    if (ticksPerSecond <= 1e6) {
      micros[row] = Number(ticks[row]) * (1e6 / ticksPerSecond);
    } else {
      const rest = Number(ticks[row] % 1000n);
      micros[row] = Number(ticks[row] / 1000n) - (rest < 0 ? 1 : 0);
      isCut ||= rest !== 0;
    }
  }
  if (isCut) warn(`Column ${quote(name)} has times in nanoseconds, which were cut to microseconds.`);
  return micros;
}

/** A column of stored times. Some writers have "infinity", which lies beyond the calendar. */
export function timesFrom(
  dtype: "date" | "datetime" | "instant",
  micros: Float64Array,
  name: string,
  zone?: string,
): TemporalColumn {
  // An unknown zone is refused now, while the file can still be named.
  if (zone !== undefined) offsetsOf(zone);
  const isBeyond = (value: number): boolean => Math.abs(value) > LAST_MICROS;
  if (!micros.some(isBeyond)) return new TemporalColumn(dtype, micros, zone);
  warn(`Column ${quote(name)} has times over 270,000 years away, which were read as missing.`);
  return new TemporalColumn(
    dtype,
    micros.map((value) => (isBeyond(value) ? NaN : value)),
    zone,
  );
}

/** Times of day as text, such as "08:30:00", since no column type holds them. */
export function clockTexts(micros: Float64Array): StringColumn {
  const text = (value: number): string => {
    const fraction = value % 1e6;
    const clock = new Date((value - fraction) / 1000).toISOString().slice(11, 19);
    return fraction === 0 ? clock : `${clock}.${String(fraction).padStart(6, "0")}`;
  };
  return StringColumn.fromStrings(Array.from(micros, (value) => (Number.isNaN(value) ? null : text(value))));
}

/** Decimals, given without their point. Whole ones become integers, and the rest floats. */
export function decimalsFrom(unscaled: readonly (bigint | null)[], scale: number, name: string): Column {
  if (scale === 0) return columnFromValues(unscaled);
  const hasManyDigits = (value: bigint | null): boolean => String(value).replace(/^-|0+$/g, "").length > 15;
  if (unscaled.some(hasManyDigits)) {
    warn(
      `Column ${quote(name)} has decimals of more than 15 digits, which were rounded to the nearest float.`,
    );
  }
  return new FloatColumn(Float64Array.from(unscaled, (value) => Number(`${value}e${-scale}`)));
}

/** A two's complement integer of any width, with its most significant byte first. */
export function bigEndianInteger(bytes: Uint8Array): bigint {
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x0${Buffer.from(bytes).toString("hex")}`));
}

export function uuidText(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString("hex")
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
