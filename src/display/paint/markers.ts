/** `count` corners round the origin from straight up, at each of the radii in turn. */
function corners(count: number, radii: readonly number[], turn = 0): number[] {
  return Array.from({ length: count }, (_, i) => {
    const angle = 2 * Math.PI * (i / count + turn);
    return [Math.sin(angle) * radii[i % radii.length], -Math.cos(angle) * radii[i % radii.length]];
  }).flat();
}

function turned(outline: readonly number[], degrees: number): number[] {
  const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return outline.map((value, i) =>
    i % 2 === 0 ? value * cos - outline[i + 1] * sin : outline[i - 1] * sin + value * cos,
  );
}

function cross(halfWidth: number): number[] {
  const arm = [-halfWidth, -halfWidth, -halfWidth, -1.1, halfWidth, -1.1];
  return [0, 90, 180, 270].flatMap((degrees) => turned(arm, degrees));
}

const TRIANGLE = [0, -1.1, 1.05, 0.85, -1.05, 0.85];

/** matplotlib's markers, as interleaved x, y of an outline of radius about 1, with y down. */
export const MARKERS = {
  o: corners(32, [1]),
  ".": corners(32, [0.5]),
  s: corners(4, [1.3], 1 / 8),
  "^": TRIANGLE,
  v: turned(TRIANGLE, 180),
  "<": turned(TRIANGLE, 270),
  ">": turned(TRIANGLE, 90),
  D: corners(4, [1.3]),
  d: corners(4, [1.3, 0.8]),
  p: corners(5, [1.1]),
  h: corners(6, [1.1]),
  "*": corners(10, [1.35, 0.55]),
  "+": cross(0.17),
  x: turned(cross(0.17), 45),
  P: cross(0.38),
  X: turned(cross(0.38), 45),
} as const;

export type Marker = keyof typeof MARKERS;

/** The marker's outline in pixels. */
export function markerOutline(marker: Marker, x: number, y: number, radius: number): number[] {
  return MARKERS[marker].map((value, i) => (i % 2 === 0 ? x : y) + value * radius);
}
