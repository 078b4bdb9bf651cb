import { rowToWkt } from "../../geometry/codecs/index.js";
import { type Column, isNumeric, TemporalColumn } from "../../table/columns/index.js";
import { formatCell } from "../../table/format.js";
import { formatIso } from "../../table/time/iso.js";

/** Some rows of a column as they are shown: `null` where a value is missing. */
export interface Cells {
  readonly texts: (string | null)[];
  readonly isNumeric: boolean;
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Text on one line, in which no character can steer a terminal or reverse its neighbours. */
export function printable(text: string, maxLength = Infinity): string {
  const characters = Array.from(text.slice(0, 2 * maxLength + 2));
  const shown = characters.length > maxLength ? `${characters.slice(0, maxLength - 1).join("")}…` : text;
  return shown.replace(
    /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function cellsOf(column: Column, rows: readonly number[], maxLength: number): Cells {
  const textOf = writerFor(column, rows, maxLength);
  return {
    texts: rows.map((row) =>
      column.isNull(row) ? null : printable(textOf(row), isNumeric(column) ? Infinity : maxLength),
    ),
    isNumeric: isNumeric(column),
  };
}

function writerFor(column: Column, rows: readonly number[], maxLength: number): (row: number) => string {
  if (column.dtype === "float") {
    const write = floatWriter(rows.map((row) => column.values[row]));
    return (row) => write(column.values[row]);
  }
  if (column.dtype === "geometry") {
    const precision = maxLength === Infinity ? undefined : column.crs?.is_projected ? 3 : 5;
    return (row) => rowToWkt(column.store, row, { precision, maxLength: maxLength + 4 }) as string;
  }
  if (column.dtype === "duration") return (row) => durationText(column.micros[row]);
  if (column instanceof TemporalColumn) return (row) => formatIso(column, column.micros[row], " ");
  return (row) => formatCell(column, row) as string;
}

/** One number of decimals for a column, so that its points line up. No value but zero is shown as zero. */
function floatWriter(shown: readonly number[]): (value: number) => string {
  const isPlain = (value: number): boolean =>
    value === 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e15);
  const plain = shown.filter(isPlain);
  const largest = plain.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const smallest = plain.reduce((least, value) => Math.min(least, Math.abs(value) || 1e15), 1e15);
  const digits = (value: number): number => Math.floor(Math.log10(value || 1)) + 1;
  const most = Math.min(6, Math.max(1, 13 - digits(largest), 4 - digits(smallest)));
  let decimals = 1;
  while (
    decimals < most &&
    plain.some((value) => Number(value.toFixed(decimals)) !== Number(value.toFixed(most)))
  )
    decimals++;
  return (value) =>
    isPlain(value) ? value.toFixed(decimals) : value.toExponential(5).replace(/\.?0+e/, "e");
}

/** "02:30:00", or "3 days 02:30:00.5". */
function durationText(micros: number): string {
  const size = Math.round(Math.abs(micros));
  const days = Math.floor(size / 864e8);
  const clock = new Date((size % 864e8) / 1000).toISOString().slice(11, 19);
  const fraction = `.${String(size % 1e6).padStart(6, "0")}`.replace(/\.?0*$/, "");
  return `${micros < 0 ? "-" : ""}${days === 0 ? "" : days === 1 ? "1 day " : `${days} days `}${clock}${fraction}`;
}
