import { multiplesOf } from "../style/number-format.js";
import { finiteRange } from "../style/numeric-scales.js";
import { clipSegment, fromPixels } from "../paint/viewport.js";
import { locatePixels, type MapView } from "../paint/warp.js";
import { lonLat, pixelsOfLonLat } from "./compass.js";
import { Drawing } from "./drawing.js";
import type { AxisName } from "./model.js";
import { degreeLabels, degreeTicks, type Ticks } from "./ticks.js";

export interface Graticule {
  readonly lines: Drawing;
  /** Where meridians meet the bottom of the view and parallels its left side. */
  readonly ticks: Record<AxisName, Ticks>;
}

const STROKE = { color: "#52606d59", width: 0.6 };
const STEPS = 180;
const MOST_LINES = 360;

export function drawGraticule(view: MapView, step: number | true): Graticule {
  const lines = new Drawing();
  const ranges = degreesInView(view);
  const family = (name: AxisName): Ticks => {
    const [[min, max], [from, to]] = name === "x" ? ranges : [ranges[1], ranges[0]];
    const count = Math.max(2.5, (name === "x" ? view.width : view.height) / 90);
    const chosen = step === true || (max - min) / step > MOST_LINES;
    const steps = !(min < max)
      ? []
      : chosen
        ? degreeTicks(min, max, count, name)
        : multiplesOf(step, min, max);
    const degrees = steps.filter((value) => !(value === -180 && steps.includes(180) && isSeamless(view)));
    const labels = degreeLabels(degrees, name);
    const ends = degrees.flatMap((value, i) => {
      const along = Array.from({ length: STEPS + 1 }, (_, n) => from + ((to - from) * n) / STEPS);
      const places = along.flatMap((other) => (name === "x" ? [value, other] : [other, value]));
      const runs = visibleRuns(pixelsOfLonLat(places, view), view);
      for (const run of runs) lines.line(run, STROKE);
      const end = edgeOf(runs, name, view);
      return end === null ? [] : [{ end, label: labels[i] }];
    });
    const apart = ends
      .filter((a) => ends.every((b) => a === b || Math.abs(a.end - b.end) > 6))
      .sort((a, b) => a.end - b.end);
    return {
      values: apart.map(({ end }) => fromPixels([end, end], view)[name === "x" ? 0 : 1]),
      labels: apart.map(({ label }) => label),
    };
  };
  return { lines, ticks: { x: family("x"), y: family("y") } };
}

/** Whether 180° east and west are one line, as on a map of the Pacific. */
function isSeamless(view: MapView): boolean {
  const [x0, y0, x1, y1] = pixelsOfLonLat([-180, 0, 180, 0], view);
  return Math.hypot(x1 - x0, y1 - y0) < 0.5;
}

/** The longitudes and latitudes that the view shows, and a little more. */
export function degreesInView(view: MapView): [number, number][] {
  const grid = Array.from({ length: 25 * 25 }, (_, i) => [
    ((i % 25) * view.width) / 24,
    (Math.floor(i / 25) * view.height) / 24,
  ]);
  const degrees = locatePixels(grid.flat(), view, lonLat());
  const [lons, lats] = [0, 1].map((axis) => degrees.filter((_, i) => i % 2 === axis));
  const isFlat = view.crs?.is_geographic;
  // A view across the antimeridian is narrower when counted from 0 to 360.
  const [plain, turned] = [finiteRange(lons), finiteRange(lons.map((lon) => (lon + 360) % 360))];
  const [west, east] =
    !isFlat && turned[1] - turned[0] < Math.min(270, plain[1] - plain[0] - 1) ? turned : plain;
  let [south, north] = finiteRange(lats);
  const shows = (pole: number): boolean => {
    const [x, y] = pixelsOfLonLat([0, pole], view);
    return x >= 0 && y >= 0 && x <= view.width && y <= view.height;
  };
  if (shows(90)) north = 90;
  if (shows(-90)) south = -90;
  const [dx, dy] = isFlat ? [0, 0] : [(east - west) / 20, (north - south) / 20];
  return [
    !isFlat && east - west > 320 ? [-180, 180] : [west - dx, east + dx],
    [Math.max(-90, south - dy), Math.min(90, north + dy)],
  ];
}

/** The stretches of a line that are in the view, broken where the projection fails or jumps. */
function visibleRuns(xy: Float64Array, { width, height }: MapView): number[][] {
  const runs: number[][] = [];
  let joined = false;
  for (let i = 2; i < xy.length; i += 2) {
    const [x, y, dx, dy] = [xy[i - 2], xy[i - 1], xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]];
    const seen =
      Math.hypot(dx, dy) < Math.max(width, height) / 4
        ? clipSegment(x, y, dx, dy, [0, 0, width, height])
        : null;
    if (seen !== null) {
      if (!joined) runs.push([x + dx * seen[0], y + dy * seen[0]]);
      runs[runs.length - 1].push(x + dx * seen[1], y + dy * seen[1]);
    }
    joined = seen?.[1] === 1;
  }
  return runs;
}

/** Where along an axis a line ends, if it comes near enough for a label there to be read as its own. */
function edgeOf(runs: readonly number[][], name: AxisName, view: MapView): number | null {
  const ends = runs.flatMap((run) => [run.slice(0, 2), run.slice(-2)]);
  const distance = ([x, y]: number[]): number => (name === "x" ? 1 - y / view.height : x / view.width);
  const [nearest] = ends.sort((a, b) => distance(a) - distance(b));
  if (nearest === undefined) return null;
  const [along, length] = name === "x" ? [nearest[0], view.width] : [nearest[1], view.height];
  const isLevel =
    name === "y" &&
    // A pole that is drawn as a point is no parallel.
    ends.some(([x]) => Math.abs(x - nearest[0]) > 1) &&
    runs.every((run) => run.every((value, i) => i % 2 === 0 || Math.abs(value - along) < 0.5));
  const endsAtSide = along < 0.01 || along > length - 0.01;
  return !endsAtSide && (distance(nearest) < 0.06 || isLevel) ? along : null;
}
