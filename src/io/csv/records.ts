import { grown } from "../../support/arrays.js";

const [LINE_FEED, RETURN, SPACE, TAB] = Buffer.from("\n\r \t");

/** A `separator` that stands for any run of spaces and tabs. */
export const WHITE_SPACE = -1;
/** What `scan` gives when the text ends inside the record. */
export const INCOMPLETE = -1;

export interface Dialect {
  readonly separator: number;
  readonly quote: number;
  /** Starts a line that is skipped; -1 for none. */
  readonly comment: number;
  /** Whether spaces at the start of a cell are layout, not part of its text. */
  readonly isSpaced?: boolean;
}

/** Finds the cells of delimited text, in bytes that a zero byte follows. */
export class RecordScanner {
  /** A start and an end for each cell. The end is stored as `~end` if the cell has doubled quotes. */
  spans: Int32Array = new Int32Array(1024);
  length = 0;
  /** Whether the latest record had only separators and spaces, or was a comment. */
  isBlank = true;
  /** The line that the next record starts on. */
  line = 1;
  private readonly stops = new Uint8Array(256);

  constructor(readonly dialect: Dialect) {
    const separators = dialect.separator === WHITE_SPACE ? [SPACE, TAB] : [dialect.separator];
    for (const byte of [0, LINE_FEED, RETURN, ...separators]) this.stops[byte] = 1;
  }

  /** Appends the cells of the record at `at`, and gives the place of the next. */
  scan(bytes: Buffer, at: number, end: number, isLast: boolean): number {
    const { stops } = this;
    const { separator, quote, comment, isSpaced } = this.dialect;
    let { spans, length, line } = this;
    let isBlank = true;
    if (bytes[at] === comment) while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    for (; ; at++) {
      if (separator === WHITE_SPACE) {
        while (bytes[at] === SPACE || bytes[at] === TAB) at++;
        if (length > this.length && stops[bytes[at]] === 1) break;
      }
      if (length + 2 > spans.length) spans = this.spans = grown(spans, length + 2);
      const start = at;
      if (separator !== SPACE) while (bytes[at] === SPACE) at++;
      const first = at;
      if (bytes[at] === quote) {
        let isDoubled = false;
        let breaks = 0;
        for (at++; at < end; at++) {
          if (bytes[at] === LINE_FEED) breaks++;
          if (bytes[at] !== quote) continue;
          if (bytes[at + 1] !== quote) break;
          isDoubled = true;
          at++;
        }
        if (at >= end) return INCOMPLETE;
        const close = at++;
        while (bytes[at] === SPACE && stops[SPACE] === 0) at++;
        if (stops[bytes[at]] === 1) {
          spans[length++] = first + 1;
          spans[length++] = isDoubled ? ~close : close;
          line += breaks;
          isBlank = false;
        } else if (breaks > 0) {
          throw new StrayQuote();
        } else {
          // As in `"Old" Mill`: the quotes are part of the text.
          at = first;
        }
      }
      if (at === first) {
        while (stops[bytes[at]] === 0 || (bytes[at] === 0 && at < end)) at++;
        spans[length++] = at > first && !isSpaced ? start : first;
        spans[length++] = at;
        if (at > first) isBlank = false;
      }
      if (at >= end || bytes[at] === LINE_FEED || bytes[at] === RETURN) break;
    }
    if (at + 1 >= end && !isLast) return INCOMPLETE;
    this.length = length;
    this.line = line + 1;
    this.isBlank = isBlank;
    return Math.min(end, at + (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1));
  }
}

/** A quote that opens a cell, and is closed only by one in the middle of a later line. */
export class StrayQuote extends Error {}

export function cellText(bytes: Buffer, start: number, end: number, quote: number): string {
  if (end >= 0) return bytes.toString("utf8", start, end);
  const mark = String.fromCharCode(quote);
  return bytes.toString("utf8", start, ~end).replaceAll(mark + mark, mark);
}
