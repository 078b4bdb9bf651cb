import { quote } from "../../support/errors.js";
import { checkLimit, limits } from "../../support/limits.js";
import type { Value } from "../../table/columns/index.js";
import { DecimalScanner } from "../text/decimal.js";

export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
const COLON = 0x3a;
const BACKSLASH = 0x5c;

/** Python writes the last three. */
const WORDS = Object.entries({
  null: null,
  true: true,
  false: false,
  NaN: null,
  Infinity: Infinity,
  "-Infinity": -Infinity,
}).map(([word, value]) => [Buffer.from(word), value] as const);

/** Text that breaks JSON or GeoJSON at the cursor, or only seems to because more of it is yet to be loaded. */
export class JsonFault extends Error {}

/** Reads JSON out of bytes that a zero byte follows, making strings and objects only on request. */
export class JsonCursor {
  bytes: Buffer = Buffer.alloc(1);
  at = 0;
  /** The latest string or key, between its quotes. */
  textStart = 0;
  textEnd = 0;
  hasEscapes = false;
  readonly decimals = new DecimalScanner();

  constructor(private readonly label: string) {}

  /** The next byte that is not white space. */
  peek(): number {
    const { bytes } = this;
    let { at } = this;
    let byte = bytes[at];
    while (byte <= 0x20 && byte !== 0) byte = bytes[++at];
    this.at = at;
    return byte;
  }

  expect(byte: number): void {
    if (this.peek() !== byte) this.fail(quote(String.fromCharCode(byte)));
    this.at++;
  }

  /** Enters an array or object, and says whether it holds anything. A closing bracket is its opening one plus 2. */
  enter(open: number): boolean {
    this.expect(open);
    if (this.peek() !== open + 2) return true;
    this.at++;
    return false;
  }

  /** After an item, says whether another follows. */
  more(close: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== close) this.fail(`a comma or "${String.fromCharCode(close)}"`);
    this.at++;
    return byte === COMMA;
  }

  string(): void {
    if (this.peek() !== QUOTE) this.fail("text in double quotes");
    const { bytes } = this;
    let at = (this.textStart = this.at + 1);
    this.hasEscapes = false;
    for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[++at]) {
      if (byte === BACKSLASH && bytes[at + 1] !== 0) {
        this.hasEscapes = true;
        at++;
      } else if (byte === 0) {
        this.at = at;
        this.fail("a closing quote");
      }
    }
    this.textEnd = at;
    this.at = at + 1;
  }

  key(): void {
    this.string();
    this.expect(COLON);
  }

  /** Whether the latest string is written exactly so. */
  textIs(word: Uint8Array): boolean {
    return this.textEnd - this.textStart === word.length && this.hasAt(this.textStart, word);
  }

  text(): string {
    const raw = this.bytes.toString("utf8", this.textStart, this.textEnd);
    if (!this.hasEscapes) return raw;
    try {
      return JSON.parse(
        `"${raw.replace(/[\t\r\n]/g, (character) => JSON.stringify(character).slice(1, -1))}"`,
      );
    } catch {
      this.at = this.textStart;
      return this.fail("text with valid backslash escapes");
    }
  }

  /** The number at the cursor, or NaN without moving. */
  number(): number {
    const value = this.decimals.scan(this.bytes, this.at);
    if (value !== value) return NaN;
    this.at = this.decimals.end;
    // The digits may go on in text that is not loaded yet.
    if (this.bytes[this.at] === 0 || (this.bytes[this.at] | 0x20) === 0x65) this.fail("the rest of a number");
    return value;
  }

  /** Any value. Whole numbers keep all their digits. */
  value(depth = 0): Value {
    const byte = this.peek();
    if (byte === QUOTE) {
      this.string();
      return this.text();
    }
    if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) return this.scalar();
    this.checkDepth(depth);
    const items: Value[] = [];
    for (let has = this.enter(byte); has; has = this.more(byte + 2)) {
      if (byte === OPEN_OBJECT) this.key();
      items.push(byte === OPEN_OBJECT ? [this.text(), this.value(depth + 1)] : this.value(depth + 1));
    }
    return byte === OPEN_OBJECT ? Object.fromEntries(items) : items;
  }

  skip(depth = 0): void {
    const byte = this.peek();
    if (byte === QUOTE) return this.string();
    if (byte !== OPEN_ARRAY && byte !== OPEN_OBJECT) return void this.scalar();
    this.checkDepth(depth);
    for (let has = this.enter(byte); has; has = this.more(byte + 2)) {
      if (byte === OPEN_OBJECT) this.key();
      this.skip(depth + 1);
    }
  }

  checkDepth(depth: number): void {
    if (depth > limits.max_nesting)
      checkLimit("max_nesting", depth, () => `${this.label} is nested ${depth} levels deep`);
  }

  fail(expected: string): never {
    throw new JsonFault(`expected ${expected}`);
  }

  private scalar(): number | bigint | boolean | null {
    const start = this.at;
    const number = this.number();
    if (number === number) {
      return this.decimals.isWhole && !Number.isSafeInteger(number) && this.at - start <= 21
        ? BigInt(this.bytes.toString("latin1", start, this.at))
        : number;
    }
    for (const [word, value] of WORDS) {
      if (!this.hasAt(start, word)) continue;
      this.at += word.length;
      return value;
    }
    return this.fail("a value");
  }

  private hasAt(start: number, word: Uint8Array): boolean {
    const { bytes } = this;
    for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word[i]) return false;
    return true;
  }
}

/** Like `JSON.parse`, but an integer past 2^53 keeps its digits as a bigint, and nesting is limited. */
export function parseExactly(text: string, label = "The JSON"): Value {
  const cursor = new JsonCursor(label);
  cursor.bytes = Buffer.from(`${text} \0`);
  return cursor.value();
}
