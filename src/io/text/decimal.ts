/** The powers of ten that a float holds exactly. */
export const POWERS: Float64Array = Float64Array.from({ length: 23 }, (_, exponent) =>
  Number(`1e${exponent}`),
);
const SPLITTER = 2 ** 27 + 1;
/** Below this, one more digit still gives an exact integer. */
const EXACT_BELOW = 9e14;
const MARGIN = 2 ** -85;
const [PLUS, MINUS, POINT, ZERO] = Buffer.from("+-.0");

/** Reads decimal numbers out of bytes, correctly rounded, without making a string of each. */
export class DecimalScanner {
  /** Where the latest number ended. */
  end = 0;
  /** Whether it was written with neither a fraction nor an exponent. */
  isWhole = false;

  constructor(private readonly point: number = POINT) {}

  /** The number that starts at `start`, or NaN. A byte that is no part of a number must follow it. */
  scan(bytes: Buffer, start: number): number {
    let at = start;
    let byte = bytes[at];
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = bytes[++at];
    const first = at;
    let digits = 0;
    for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
    let isPlain = digits <= Number.MAX_SAFE_INTEGER;
    let decimals = 0;
    let rest = 0;
    let restScale = 1;
    const hasPoint = byte === this.point;
    if (hasPoint) {
      for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9 && digits < EXACT_BELOW; byte = bytes[++at]) {
        digits = digits * 10 + (byte - ZERO);
        decimals++;
      }
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) {
        rest = rest * 10 + (byte - ZERO);
        restScale *= 10;
      }
    }
    this.end = at;
    this.isWhole = !hasPoint;
    if (at - first === (hasPoint ? 1 : 0)) return NaN;
    if ((byte | 0x20) === 0x65 && this.skipExponent(bytes)) isPlain = false;
    if (isPlain && decimals <= 22 && restScale <= 1e22) {
      const value =
        rest === 0 ? digits / POWERS[decimals] : divide(digits, rest / restScale, POWERS[decimals]);
      if (value === value) return sign * value;
    }
    return Number(bytes.toString("latin1", start, this.end).replace(",", "."));
  }

  private skipExponent(bytes: Buffer): boolean {
    let at = this.end + 1;
    if (bytes[at] === PLUS || bytes[at] === MINUS) at++;
    const first = at;
    while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
    if (at === first) return false;
    this.end = at;
    this.isWhole = false;
    return true;
  }
}

/** (whole + fraction) / power in double-double arithmetic; NaN when that is too near a tie to round surely. */
function divide(whole: number, fraction: number, power: number): number {
  const quotient = whole / power;
  // Dekker's product: quotient * power is exactly product + error.
  const product = quotient * power;
  const quotientHigh = SPLITTER * quotient - (SPLITTER * quotient - quotient);
  const quotientLow = quotient - quotientHigh;
  const powerHigh = SPLITTER * power - (SPLITTER * power - power);
  const powerLow = power - powerHigh;
  const error =
    quotientHigh * powerHigh -
    product +
    quotientHigh * powerLow +
    quotientLow * powerHigh +
    quotientLow * powerLow;
  const correction = (whole - product - error + fraction) / power;
  const low = quotient + (correction - quotient * MARGIN);
  return low === quotient + (correction + quotient * MARGIN) ? low : NaN;
}
