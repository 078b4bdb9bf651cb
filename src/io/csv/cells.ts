import { GeonoteError, listOf, plural, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { grown } from "../../support/arrays.js";
import type { TextWindow } from "../text/window.js";
import { IRREGULAR, type PlainRows } from "./plain-rows.js";
import { cellText, type Dialect, INCOMPLETE, RecordScanner, StrayQuote } from "./records.js";

export type OnBadLines = "error" | "warn" | "skip";

/** Rows of one width in one stretch of text. */
export interface Block {
  readonly bytes: Buffer;
  /** A start and an end for each cell, as `RecordScanner` gives them. */
  readonly spans: Int32Array;
  size: number;
}

/** Rows that `PlainRows` has read. Their cells are found only if somebody asks. */
class PlainBlock implements Block {
  private found?: Int32Array;

  constructor(
    readonly bytes: Buffer,
    private readonly start: number,
    private readonly end: number,
    private readonly dialect: Dialect,
    public size: number,
  ) {}

  get spans(): Int32Array {
    if (this.found) return this.found;
    const scanner = new RecordScanner(this.dialect);
    for (let at = this.start; at < this.end;) {
      const { length } = scanner;
      at = scanner.scan(this.bytes, at, this.end, true);
      if (scanner.isBlank) scanner.length = length;
    }
    return (this.found = scanner.spans);
  }
}

/** A batch of rows, found but not yet converted. */
export class Cells {
  constructor(
    readonly blocks: readonly Block[],
    readonly width: number,
    readonly quote: number,
    /** The cells as they were converted on the way, if they all could be. */
    readonly plain: PlainRows | null = null,
  ) {}

  get size(): number {
    return this.blocks.reduce((sum, block) => sum + block.size, 0);
  }

  text(row: number, column: number): string {
    let block = 0;
    while (row >= this.blocks[block].size) row -= this.blocks[block++].size;
    const { bytes, spans } = this.blocks[block];
    const at = 2 * (row * this.width + column);
    return cellText(bytes, spans[at], spans[at + 1], this.quote);
  }
}

interface Misfit {
  /** Its place among the batch's rows, or that of the next row if it was left out. */
  readonly row: number;
  readonly line: number;
  readonly count: number;
  readonly text: string;
}

/** Cuts text into batches of rows of the header's width. */
export class CellReader {
  isFinished = false;
  private readonly scanner: RecordScanner;
  private misfits: Misfit[] = [];

  constructor(
    private readonly window: TextWindow,
    dialect: Dialect,
    private at: number,
    line: number,
    private readonly width: number,
    private readonly onBadLines: OnBadLines,
    /** Tried first. It is only for reading all the rows at once. */
    private plain: PlainRows | null = null,
  ) {
    this.scanner = new RecordScanner(dialect);
    this.scanner.line = line;
  }

  /** Up to `count` rows. With a `footer` of rows to leave out, all the rest. */
  async read(count: number, footer: number, progress: (fraction: number) => void): Promise<Cells> {
    const { window } = this;
    const blocks: Block[] = [];
    const limit = footer > 0 ? Infinity : count;
    this.misfits = [];
    for (let size = 0; ;) {
      blocks.push(this.readPlainBlock() ?? this.readBlock(size, limit));
      size += blocks[blocks.length - 1].size;
      this.isFinished = window.isLast && this.at >= window.end;
      if (this.isFinished || size >= limit) break;
      if (window.isLast) throw this.unclosedQuote();
      await window.slide(this.at);
      this.at = 0;
      progress(window.fraction);
    }
    const cells = new Cells(blocks, this.width, this.scanner.dialect.quote, this.plain);
    for (let i = 0; i < footer && (cells.size > 0 || this.misfits.length > 0); i++) this.dropLast(cells);
    this.reportMisfits();
    return cells;
  }

  private readPlainBlock(): Block | null {
    const { plain, scanner, at } = this;
    if (plain === null) return null;
    const { bytes, end, isLast, offset, source } = this.window;
    const { size, lines } = plain;
    const stop = Math.max(at, isLast ? end : bytes.lastIndexOf("\n", end) + 1);
    if (plain.read(bytes, at, stop, Math.max(0, source.size - offset - stop)) === IRREGULAR)
      return (this.plain = null);
    this.at = stop;
    scanner.line += plain.lines - lines;
    return new PlainBlock(bytes, at, stop, scanner.dialect, plain.size - size);
  }

  private readBlock(firstRow: number, limit: number): Block {
    const { scanner, width } = this;
    const { bytes, end, isLast } = this.window;
    scanner.spans = new Int32Array(
      Math.min(scanner.length + (scanner.length >> 3) + 1024, 2 * width * limit),
    );
    scanner.length = 0;
    let size = 0;
    try {
      while (this.at < end && firstRow + size < limit) {
        const { length, line } = scanner;
        const next = scanner.scan(bytes, this.at, end, isLast);
        if (next === INCOMPLETE) break;
        const isKept =
          !scanner.isBlank &&
          (scanner.length === length + 2 * width || this.fit(length, firstRow + size, line, next));
        scanner.length = isKept ? length + 2 * width : length;
        if (isKept) size++;
        this.at = next;
      }
    } catch (error) {
      throw error instanceof StrayQuote ? this.unclosedQuote() : error;
    }
    return { bytes, spans: scanner.spans, size };
  }

  /** Pads a short row, and says whether a long one has only empty cells to spare. */
  private fit(start: number, row: number, line: number, next: number): boolean {
    const { scanner, width } = this;
    const end = start + 2 * width;
    let fits = true;
    for (let at = end; at < scanner.length; at += 2) fits &&= scanner.spans[at] === scanner.spans[at + 1];
    if (!fits || scanner.length < end) {
      const text =
        this.misfits.length < 100
          ? this.window.bytes.toString("utf8", this.at, Math.min(next, this.at + 100)).trim()
          : "";
      this.misfits.push({ row, line, count: (scanner.length - start) / 2, text });
    }
    if (end > scanner.spans.length) scanner.spans = grown(scanner.spans, end);
    scanner.spans.fill(0, scanner.length, end);
    return fits;
  }

  private dropLast({ blocks, size }: Cells): void {
    const last = this.misfits.at(-1);
    const isLeftOut = last !== undefined && last.count > this.width && last.row === size;
    if (isLeftOut || (last?.row === size - 1 && last.count < this.width)) this.misfits.pop();
    if (!isLeftOut) blocks.filter((block) => block.size > 0).at(-1)!.size--;
  }

  private reportMisfits(): void {
    const { width, onBadLines } = this;
    const { label } = this.window.source;
    const long = this.misfits.filter(({ count }) => count > width);
    const short = this.misfits.filter(({ count }) => count < width);
    const describe = ({ line, count, text }: Misfit): string =>
      `line ${line} has ${plural(count, "cell")} where the header has ${width}${text && ` (${quote(text, 60)})`}`;
    if (long.length > 0 && onBadLines === "error") {
      throw new GeonoteError(
        `${label}: ${describe(long[0])}. A value that holds the separator, such as a decimal comma, must be in quotes. ` +
          'Correct the line, name the separator with sep, skip a title with skiprows, or pass { on_bad_lines: "warn" } to leave such lines out.',
      );
    }
    if (long.length > 0 && onBadLines === "warn")
      warn(
        `${label}: ${plural(long.length, "line")} with too many cells ${long.length === 1 ? "was" : "were"} left out: ${listOf(
          long.map(({ line }) => line),
          8,
        )}.`,
      );
    if (short.length > 0) {
      warn(
        `${label} has ${plural(short.length, "short row")}, filled out with missing values: ${describe(short[0])}. If the file was cut short, get it again; if it ends in notes, give skipfooter.`,
      );
    }
  }

  private unclosedQuote(): GeonoteError {
    return new GeonoteError(
      `${this.window.source.label}: a quote that opens in the row on line ${this.scanner.line} is never closed. The file may be truncated. If quotes in it are only text, pass { quotechar: "" }.`,
    );
  }
}
