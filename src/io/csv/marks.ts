import { missingMarks, type SheetOptions } from "../tabular/sheet.js";

/** The cells that stand for a missing value, such as "NA". */
export class MissingMarks {
  readonly amongNumbers: Set<string>;
  /** The marks that are themselves numbers, such as -9999. */
  readonly numbers: readonly number[];
  private readonly amongText: Set<string>;
  /** For each first byte, a bit for each length that a mark has. */
  private readonly lengths = new Uint32Array(256);

  constructor(options: SheetOptions) {
    ({ amongText: this.amongText, amongNumbers: this.amongNumbers } = missingMarks(options));
    for (const mark of this.amongText) this.lengths[Buffer.from(mark)[0]] |= 1 << Buffer.byteLength(mark);
    this.numbers = [...this.amongText]
      .filter((mark) => /\d/.test(mark))
      .map(Number)
      .filter(Number.isFinite);
  }

  isMissingText(bytes: Buffer, start: number, end: number): boolean {
    if (start === end) return true;
    const mayBe = (this.lengths[bytes[start]] & (1 << (end - start))) !== 0;
    return mayBe && this.amongText.has(bytes.toString("utf8", start, end));
  }
}
