import { GeonoteError, quote } from "../support/errors.js";

// Each number is a step from the point before, zigzagged, in five-bit groups from the lowest, offset by 63.
const OFFSET = 63;
const MORE = 32;

/** The scale of latitude, longitude and, with elevation, height. */
const scalesOf = (precision: number, elevation: boolean): number[] => [
  10 ** precision,
  10 ** precision,
  ...(elevation ? [100] : []),
];

/** Positions, longitude first, as an encoded polyline, which holds latitude first. */
export function encodePolyline(
  positions: readonly (readonly number[])[],
  precision: number,
  elevation: boolean,
): string {
  const scales = scalesOf(precision, elevation);
  const last = [0, 0, 0];
  let text = "";
  for (const [x, y, z] of positions) {
    for (const [axis, scale] of scales.entries()) {
      const value = [y, x, z][axis];
      const whole = Math.sign(value) * Math.round(Math.abs(value) * scale);
      const step = whole - last[axis];
      last[axis] = whole;
      let rest = step < 0 ? -2 * step - 1 : 2 * step;
      for (; rest >= MORE; rest = Math.floor(rest / MORE))
        text += String.fromCharCode(OFFSET + MORE + (rest % MORE));
      text += String.fromCharCode(OFFSET + rest);
    }
  }
  return text;
}

/** The positions of an encoded polyline, longitude first. */
export function decodePolyline(text: string, precision: number, elevation: boolean): number[][] {
  const refuse = (problem: string): never => {
    throw new GeonoteError(`decode_polyline: ${problem}`);
  };
  const scales = scalesOf(precision, elevation);
  const totals = [0, 0, 0];
  const numbers: number[] = [];
  let [rest, weight] = [0, 1];
  for (let at = 0; at < text.length; at++) {
    const group = text.charCodeAt(at) - OFFSET;
    if (group < 0 || group >= 2 * MORE || weight > 2 ** 45)
      refuse(`${quote(text[at])} at position ${at} cannot be part of an encoded polyline.`);
    rest += (group % MORE) * weight;
    weight *= MORE;
    if (group >= MORE) continue;
    const axis = numbers.length % scales.length;
    totals[axis] += rest % 2 === 1 ? -(rest + 1) / 2 : rest / 2;
    numbers.push(totals[axis] / scales[axis]);
    [rest, weight] = [0, 1];
  }
  const hint = `Check precision (5, or 6 for "polyline6") and elevation.`;
  if (weight > 1 || numbers.length % scales.length > 0)
    refuse(`the text ends in the middle of a point. ${hint}`);
  return Array.from({ length: numbers.length / scales.length }, (_, i) => {
    const [y, x, ...z] = numbers.slice(i * scales.length, (i + 1) * scales.length);
    if (Math.abs(x) > 180 || Math.abs(y) > 90) refuse(`point ${i}, (${x}, ${y}), is not on Earth. ${hint}`);
    return [x, y, ...z];
  });
}
