import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { isAllMissing } from "../../table/columns/build.js";
import {
  BoolColumn,
  type Column,
  FloatColumn,
  StringColumn,
  validityWhere,
} from "../../table/columns/index.js";
import { CODE, warnOfNumbersInText } from "../tabular/doubts.js";
import { exactIntegers } from "../tabular/integers.js";
import type { SheetOptions } from "../tabular/sheet.js";
import { DecimalScanner } from "../text/decimal.js";
import { TextList } from "../text/text-list.js";
import type { Cells } from "./cells.js";
import { characterOption } from "./dialect.js";
import { MissingMarks } from "./marks.js";
import { COMMA_STYLE, evidentDecimal, type NumberStyle, plainNumbers, POINT_STYLE } from "./number-styles.js";
import { isPlainDialect, PlainRows } from "./plain-rows.js";
import { cellText, type Dialect } from "./records.js";

export interface NumberOptions {
  decimal?: string;
  thousands?: string;
}

const ZERO = 0x30;
const COMMA = 0x2c;

/** Gives each column of delimited text the narrowest type that loses nothing. */
export class ColumnConverter {
  private readonly marks: MissingMarks;
  /** The columns that have held a number, in this batch or an earlier one. */
  private readonly numeric = new Set<number>();
  /** The decimal mark that the options or the first rows show. */
  private readonly decimal: string | undefined;

  constructor(
    private readonly options: SheetOptions & NumberOptions,
    private readonly separator: number,
    private readonly sample: readonly (readonly string[])[],
    private readonly label: string,
  ) {
    this.marks = new MissingMarks(options);
    if (options.decimal !== undefined) characterOption("decimal", options.decimal);
    if (options.thousands !== undefined && options.thousands === options.decimal)
      throw new GeonoteError("The decimal and thousands options must differ.");
    const implied =
      options.thousands === undefined
        ? undefined
        : options.thousands === "."
          ? ","
          : options.thousands === ","
            ? "."
            : undefined;
    this.decimal = options.decimal ?? implied ?? evidentDecimal(sample.flat());
  }

  /** A quick reader for the whole file, if its dialect allows. `areText` marks columns that are wanted as text. */
  plainRows(dialect: Dialect, areText: readonly boolean[]): PlainRows | null {
    const point = (this.decimal ?? ".").charCodeAt(0);
    if (!isPlainDialect(dialect, point)) return null;
    const scanner = new DecimalScanner(point);
    const isText = (cell = ""): boolean => {
      const bare = cell.replace(/^ +/, "");
      if (bare === "" || this.marks.amongNumbers.has(bare)) return false;
      const number = scanner.scan(Buffer.from(`${bare}\0`), 0);
      return Number.isNaN(number) || scanner.end !== bare.length || (scanner.isWhole && /^0./.test(bare));
    };
    const kinds = areText.map(
      (isWanted, column) => isWanted || this.sample.some((row) => isText(row[column])),
    );
    return new PlainRows(kinds, dialect, point, this.marks);
  }

  convert(cells: Cells, column: number, name: string): Column {
    const numbers = this.scanNumbers(cells, column);
    if (numbers !== null && (this.numeric.has(column) || !isAllMissing(numbers))) {
      this.numeric.add(column);
      return numbers;
    }
    const text = this.text(cells, column);
    // With no number beside it, "NA" may be Namibia.
    if (numbers !== null) return isAllMissing(text) ? numbers : text;
    return this.flags(text) ?? this.styledNumbers(text, name) ?? text;
  }

  text(cells: Cells, column: number): StringColumn {
    const plain = cells.plain?.textOf(column);
    if (plain) return plain;
    const codes = new Int32Array(cells.size);
    const texts = new TextList();
    const stride = 2 * cells.width;
    let row = 0;
    for (const { bytes, spans, size } of cells.blocks) {
      for (let at = 2 * column; at < size * stride; at += stride, row++) {
        const start = spans[at];
        const end = spans[at + 1];
        if (end < 0) {
          const unquoted = Buffer.from(cellText(bytes, start, end, cells.quote));
          codes[row] = texts.add(unquoted, 0, unquoted.length);
        } else if (this.marks.isMissingText(bytes, start, end)) {
          codes[row] = -1;
        } else {
          codes[row] = texts.add(bytes, start, end);
        }
      }
    }
    return new StringColumn(codes, texts.finish());
  }

  /** The quick way, for numbers with no grouping. It gives up at the first cell that is anything else. */
  private scanNumbers(cells: Cells, column: number): Column | null {
    const digitsOf = (row: number): string => cells.text(row, column);
    if (cells.plain !== null) {
      const plain = cells.plain.numbersOf(column);
      return plain && this.numberColumn(plain.values, plain.areWhole, digitsOf);
    }
    const point = (this.decimal ?? ".").charCodeAt(0);
    if (point === this.separator) return null;
    const scanner = new DecimalScanner(point);
    const numbers = new Float64Array(cells.size);
    const stride = 2 * cells.width;
    let areWhole = true;
    let row = 0;
    for (const { bytes, spans, size } of cells.blocks) {
      for (let at = 2 * column; at < size * stride; at += stride, row++) {
        let start = spans[at];
        const end = spans[at + 1];
        while (start < end && bytes[start] === 0x20) start++;
        const number = (numbers[row] = start === end ? NaN : scanner.scan(bytes, start));
        if (start === end) continue;
        if (scanner.end !== end || number !== number) {
          if (end < 0 || !this.marks.amongNumbers.has(bytes.toString("utf8", start, end))) return null;
          numbers[row] = NaN;
        } else if (!scanner.isWhole) areWhole = false;
        else if (bytes[start] === ZERO && end - start > 1) return null;
      }
    }
    return this.numberColumn(numbers, areWhole, digitsOf);
  }

  /** `null` for whole numbers of over 64 bits, which only text keeps. */
  private numberColumn(
    numbers: Float64Array,
    areWhole: boolean,
    digitsOf: (row: number) => string,
  ): Column | null {
    for (const missing of this.marks.numbers)
      for (let row = 0; row < numbers.length; row++) if (numbers[row] === missing) numbers[row] = NaN;
    return areWhole && numbers.some((number) => number === number)
      ? exactIntegers(numbers, digitsOf)
      : new FloatColumn(numbers);
  }

  /** The trimmed cells, if each is missing or passes the test. */
  private cellsIfAll(text: StringColumn, test: RegExp): (string | null)[] | null {
    const cells: (string | null)[] = [];
    for (let row = 0; row < text.size; row++) {
      const cell = text.get(row)?.trim();
      const isMissing = !cell || this.marks.amongNumbers.has(cell);
      if (!isMissing && !test.test(cell)) return null;
      cells.push(isMissing ? null : cell);
    }
    return cells.some(Boolean) ? cells : null;
  }

  private flags(text: StringColumn): Column | null {
    const cells = this.cellsIfAll(text, /^(true|false)$/i);
    return (
      cells &&
      new BoolColumn(
        Uint8Array.from(cells, (cell) => Number(cell?.length === 4)),
        validityWhere(cells.length, (row) => cells[row] !== null),
      )
    );
  }

  private leftAsText(text: StringColumn, name: string): null {
    warnOfNumbersInText(text, name, this.label, this.marks.amongNumbers);
    return null;
  }

  private styledNumbers(text: StringColumn, name: string): Column | null {
    const { decimal, thousands } = this.options;
    const cells = this.cellsIfAll(text, /^[-+−–]?([.,]?\d|inf)/i);
    if (cells === null) return this.leftAsText(text, name);
    if (cells.some((cell) => cell !== null && CODE.test(cell))) return null;
    const isGiven = decimal !== undefined || thousands !== undefined;
    const styles: NumberStyle[] =
      isGiven && this.decimal
        ? [{ decimal: this.decimal, thousands: thousands ?? (this.decimal === "," ? "." : ",") }]
        : [POINT_STYLE, COMMA_STYLE];
    const readings = styles.flatMap((style) => {
      const plain = plainNumbers(style);
      const texts: (string | null)[] = [];
      return cells.every((cell) => texts[texts.push(cell && plain(cell)) - 1] !== null || cell === null)
        ? [{ style, texts }]
        : [];
    });
    if (readings.length === 0) return this.leftAsText(text, name);
    const differsAt =
      readings.length === 1
        ? -1
        : readings[0].texts.findIndex((plain, row) => plain !== readings[1].texts[row]);
    const example = quote(cells[differsAt] ?? cells.find((cell) => cell?.includes(",")) ?? "");
    if (differsAt >= 0 && this.decimal === undefined) {
      warn(
        `${this.label}: column ${quote(name)} was left as text, because ${example} could have a decimal mark or a thousands separator. Say which: { decimal: "," } or { thousands: "," }.`,
      );
      return null;
    }
    const { style, texts } =
      readings.find((reading) => reading.style.decimal === this.decimal) ?? readings[0];
    if (!isGiven && differsAt >= 0 && cells[differsAt]?.includes(style.thousands)) {
      warn(
        `${this.label}: in column ${quote(name)}, ${example} was read as ${texts[differsAt]}, since the decimal mark elsewhere is ${quote(style.decimal)}. If that is wrong, give decimal or dtype.`,
      );
    } else if (
      !isGiven &&
      style.decimal === "," &&
      this.separator === COMMA &&
      cells.some((cell) => cell?.includes(","))
    ) {
      warn(
        `${this.label}: in column ${quote(name)}, ${example} was read as a number with a decimal comma. If it is text, pass { dtype: { ${quote(name)}: "string" } }.`,
      );
    }
    const areWhole = texts.every((plain) => plain === null || /^[-+]?\d+$/.test(plain));
    return this.numberColumn(
      Float64Array.from(texts, (plain) => Number(plain ?? NaN)),
      areWhole,
      (row) => texts[row] as string,
    );
  }
}
