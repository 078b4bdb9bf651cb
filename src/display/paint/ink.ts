import { rgbaOf } from "../style/color.js";

/** Below this alpha, layers rounded to whole bytes drift visibly from the ink's colour as they pile up. */
const FAINT = 48;

/** A colour to draw with: red in the low byte, alpha in the high one, not premultiplied. 0 is invisible. */
export function inkOf(hex: string, opacity = 1): number {
  const [red, green, blue, alpha] = rgbaOf(hex);
  const strength = Math.round(alpha * opacity);
  return strength === 0 ? 0 : red | (green << 8) | (blue << 16) | (strength << 24);
}

export function isFaint(ink: number): boolean {
  return ink >>> 24 < FAINT;
}

/** The sample that `ink` leaves on nothing. Samples are premultiplied. */
export function sampleOf(ink: number): number {
  return premultiplied(ink & 255, (ink >>> 8) & 255, (ink >>> 16) & 255, ink >>> 24);
}

export function premultiplied(red: number, green: number, blue: number, alpha: number): number {
  const share = alpha / 255;
  return (red * share + 0.5) | ((green * share + 0.5) << 8) | ((blue * share + 0.5) << 16) | (alpha << 24);
}

/** One sample over another, two channels to a multiplication. */
export function over(top: number, under: number): number {
  const clear = 255 - (top >>> 24);
  const even = (Math.imul(under & 0xff00ff, clear) + 0x800080) | 0;
  const odd = (Math.imul((under >>> 8) & 0xff00ff, clear) + 0x800080) | 0;
  return (
    (top +
      ((((even + ((even >>> 8) & 0xff00ff)) >>> 8) & 0xff00ff) |
        ((odd + ((odd >>> 8) & 0xff00ff)) & 0xff00ff00))) |
    0
  );
}
