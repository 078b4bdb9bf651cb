import { GeonoteError, quote } from "../../support/errors.js";
import type { TextWindow } from "../text/window.js";
import { cellText, type Dialect, INCOMPLETE, RecordScanner, StrayQuote, WHITE_SPACE } from "./records.js";

export interface DialectOptions {
  sep?: string;
  quotechar?: string;
  comment?: string;
}

export interface SampleRecord {
  readonly cells: string[];
  /** Where it starts in the window, and on which line. */
  readonly at: number;
  readonly line: number;
  readonly next: { readonly at: number; readonly line: number };
}

const SAMPLE_RECORDS = 200;
/** A comma comes last, because it is the likeliest to be part of a value. */
const SEPARATORS = Buffer.from("\t;|,");

export function characterOption(name: string, text: string): number {
  if (name === "sep" && text === "\\t") return 9;
  if (/^[\t -~]$/.test(text)) return text.charCodeAt(0);
  throw new GeonoteError(
    `The ${name} option must be a single ASCII character${name === "sep" ? ', or "\\\\s+" for runs of spaces' : ""}, but it is ${quote(text)}.`,
  );
}

/** The first records that are not blank, from `at` on. */
function sampleOf(window: TextWindow, dialect: Dialect, at: number, line: number): SampleRecord[] {
  const scanner = new RecordScanner(dialect);
  const records: SampleRecord[] = [];
  try {
    for (scanner.line = line; at < window.end && records.length < SAMPLE_RECORDS;) {
      scanner.length = 0;
      const start = { at, line: scanner.line };
      at = scanner.scan(window.bytes, at, window.end, window.isLast);
      if (at === INCOMPLETE) break;
      const { spans, length, isBlank } = scanner;
      if (!isBlank)
        records.push({
          ...start,
          next: { at, line: scanner.line },
          cells: Array.from({ length: length / 2 }, (_, i) =>
            cellText(window.bytes, spans[2 * i], spans[2 * i + 1], dialect.quote),
          ),
        });
    }
  } catch (error) {
    if (!(error instanceof StrayQuote)) throw error;
  }
  return records;
}

/** How the text is delimited, with its first records after `skipped` lines. */
export function findDialect(
  window: TextWindow,
  options: DialectOptions,
  skipped: number,
): { dialect: Dialect; sample: SampleRecord[] } {
  const head = window.bytes.toString("latin1", 0, Math.min(window.end, 20));
  // Excel's way of naming the separator.
  const named = /^"?sep=([\t -~])"?[\r\n]/i.exec(head)?.[1];
  const sep = options.sep ?? named;
  const lines = Math.max(skipped, named ? 1 : 0);
  let at = 0;
  for (let line = 0; line < lines && at < window.end; at++) {
    if (window.bytes[at] === 10 || (window.bytes[at] === 13 && window.bytes[at + 1] !== 10)) line++;
  }
  const separators =
    sep === undefined
      ? [...SEPARATORS]
      : [/^\\?s\+$| \+/.test(sep) ? WHITE_SPACE : characterOption("sep", sep)];
  const trials = separators.map((separator) => {
    const dialect = {
      separator,
      quote: options.quotechar === "" ? -1 : characterOption("quotechar", options.quotechar ?? '"'),
      comment: options.comment === undefined ? -1 : characterOption("comment", options.comment),
    };
    const sample = sampleOf(window, dialect, at, lines + 1);
    return { dialect, sample, score: evenness(sample) };
  });
  const best = trials.reduce((winner, trial) => (trial.score > winner.score ? trial : winner));
  const likeliest = best.score > 0 ? best : trials[trials.length - 1];
  // A single column has no tab to show, and its commas are its own.
  const isLoneColumn =
    /\.(tsv|tab)(\.gz)?$/i.test(window.source.fileName) && likeliest.sample[0]?.cells.length === 1;
  const { dialect, sample } = isLoneColumn ? trials[0] : likeliest;
  const text = window.bytes.toString("latin1", at, sample.at(-1)?.next.at ?? at);
  return { dialect: { ...dialect, isSpaced: hasSpacesAfter(dialect.separator, text) }, sample };
}

/** Whether the text was typed with a space after every separator, or else a quote. */
function hasSpacesAfter(separator: number, text: string): boolean {
  const cells = text
    .replace(/"[^"]*"/g, '"')
    .split(String.fromCharCode(separator))
    .slice(1);
  return cells.some((cell) => cell.startsWith(" ")) && cells.every((cell) => /^([\s"]|$)/.test(cell));
}

/** Highest when every record is split, and all into the same number of cells. */
function evenness(sample: readonly SampleRecord[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of sample)
    if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const split = [...counts.values()].reduce((sum, count) => sum + count, 0);
  // A cell that still holds quotes around a separator was cut in the wrong place.
  const miscut = sample.filter(({ cells }) =>
    cells.some((cell) => /^\s*"[^"]*$|^[^"]*[^\d"]"$|"[,;\t|]"/.test(cell)),
  ).length;
  if (
    split * 2 < sample.length &&
    sample[0].cells.length === 1 &&
    sample[sample.length - 1].cells.length === 1
  )
    return 0;
  return (2 * split + Math.max(0, ...counts.values()) - miscut) / (sample.length || 1);
}
