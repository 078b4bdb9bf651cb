const [MINUS, POINT, ZERO] = Buffer.from("-.0");
const POWERS = Float64Array.from({ length: 16 }, (_, exponent) => 10 ** exponent);
const LONGEST_NUMBER = 32;

/** Gathers text as UTF-8, without making a string of each number. */
export class ByteWriter {
  length = 0;
  private bytes: Buffer = Buffer.allocUnsafe(1024);

  byte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  /** Writes what `String(value)` gives. */
  number(value: number): void {
    this.reserve(LONGEST_NUMBER);
    const size = Math.abs(value);
    if (!(size >= 1 && size < 1e9 && this.shortNumber(value, size))) {
      const text = String(value);
      for (let i = 0; i < text.length; i++) this.bytes[this.length++] = text.charCodeAt(i);
    }
  }

  /** Hands over what has been written, and starts afresh. */
  take(): Buffer {
    const written = this.bytes.subarray(0, this.length);
    this.bytes = Buffer.allocUnsafe(this.bytes.length);
    this.length = 0;
    return written;
  }

  /** No two decimals of 15 digits are the same double, so one that reads back is also the shortest. */
  private shortNumber(value: number, size: number): boolean {
    const whole = size | 0;
    let wholeDigits = 1;
    while (whole >= POWERS[wholeDigits]) wholeDigits++;
    let decimals = Math.min(9, 15 - wholeDigits);
    const scaled = Math.floor(size * POWERS[decimals] + 0.5);
    if (scaled / POWERS[decimals] !== size) return false;
    if (value < 0) this.bytes[this.length++] = MINUS;
    this.digits(whole, wholeDigits);
    let fraction = (scaled - whole * POWERS[decimals]) | 0;
    if (fraction === 0) return true;
    for (; fraction % 10 === 0; decimals--) fraction = (fraction / 10) | 0;
    this.bytes[this.length++] = POINT;
    this.digits(fraction, decimals);
    return true;
  }

  private digits(value: number, count: number): void {
    const { bytes, length } = this;
    for (let at = length + count - 1; at >= length; at--) {
      const rest = (value / 10) | 0;
      bytes[at] = ZERO + value - 10 * rest;
      value = rest;
    }
    this.length += count;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.length + count, 2 * this.bytes.length));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
