import { DEGREE } from "../definition.js";
import { type GridPatch, shiftByGrid } from "./grid.js";

export type Figure = readonly [a: number, e2: number];

/** One move from a datum to another. `reversed` runs a published step backwards. */
export type Step =
  | {
      readonly kind: "helmert";
      readonly values: readonly number[];
      readonly from: Figure;
      readonly to: Figure;
      readonly reversed: boolean;
    }
  | { readonly kind: "offset"; readonly values: readonly number[]; readonly reversed: boolean }
  | { readonly kind: "grid"; readonly patches: readonly GridPatch[]; readonly reversed: boolean };

const ARC_SECOND = DEGREE / 3600;

/** `values`: translations, position-vector rotations in arc-seconds, parts per million of scale, and a pivot. */
function helmert({ values, from, to, reversed }: Step & { kind: "helmert" }, xy: Float64Array): void {
  const [tx = 0, ty = 0, tz = 0, secondsX = 0, secondsY = 0, secondsZ = 0, ppm = 0, px = 0, py = 0, pz = 0] =
    values;
  const [rx, ry, rz] = [secondsX, secondsY, secondsZ].map(
    (seconds) => seconds * (reversed ? -ARC_SECOND : ARC_SECOND),
  );
  const scale = reversed ? 1 / (1 + ppm / 1e6) : 1 + ppm / 1e6;
  const [pivot, moved] = [
    [px, py, pz],
    [px + tx, py + ty, pz + tz],
  ];
  const [[x0, y0, z0], [x1, y1, z1]] = reversed ? [moved, pivot] : [pivot, moved];
  const [[a, e2], [toA, toE2]] = reversed ? [to, from] : [from, to];
  const ratio = Math.sqrt(1 - toE2);
  for (let i = 0; i < xy.length; i += 2) {
    const sinPhi = Math.sin(xy[i + 1] * DEGREE);
    const normal = a / Math.sqrt(1 - e2 * sinPhi * sinPhi);
    const radius = normal * Math.cos(xy[i + 1] * DEGREE);
    const x = radius * Math.cos(xy[i] * DEGREE) - x0;
    const y = radius * Math.sin(xy[i] * DEGREE) - y0;
    const z = normal * (1 - e2) * sinPhi - z0;
    const newX = x1 + scale * (x - rz * y + ry * z);
    const newY = y1 + scale * (rz * x + y - rx * z);
    const newZ = z1 + scale * (rx * y - ry * x + z);
    // Bowring's formula, which is exact to well under a millimetre near the surface.
    const p = Math.sqrt(newX * newX + newY * newY);
    const length = Math.sqrt(newZ * newZ + p * p * ratio * ratio);
    const sin = newZ / length;
    const cos = (p * ratio) / length;
    xy[i] = Math.atan2(newY, newX) / DEGREE;
    xy[i + 1] =
      Math.atan2(newZ + ((toE2 * toA) / ratio) * sin * sin * sin, p - toE2 * toA * cos * cos * cos) / DEGREE;
  }
}

/** Moves longitudes and latitudes, in degrees, in place. */
export function applySteps(steps: readonly Step[], xy: Float64Array): void {
  for (const step of steps) {
    if (step.kind === "helmert") helmert(step, xy);
    else if (step.kind === "grid") shiftByGrid(step.patches, step.reversed, xy);
    else
      for (let i = 0; i < xy.length; i++) xy[i] += step.reversed ? -step.values[i & 1] : step.values[i & 1];
  }
}
