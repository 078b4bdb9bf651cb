import { type Frame, fromLonLat, toLonLat } from "./frame.js";
import { boxArea, type Candidates, type Shift } from "./shifts/candidates.js";
import { boxHolds } from "./shifts/grid.js";
import { applySteps } from "./shifts/steps.js";

/** A whole transformation as plain data, which can be sent to a worker. */
export interface Plan {
  readonly source: Frame;
  readonly target: Frame;
  readonly shifts: Candidates;
}

/** What happened to the points of one run. */
export interface Tally {
  /** The points that each shift held: the gridded ones, then the published ones. */
  readonly used: number[];
  /** Points that no shift held. */
  outside: number;
  /** Points that have no place in the target. Those that were NaN to begin with do not count. */
  failed: number;
}

/** Points go through all the stages in batches that stay in the processor's cache. */
const BATCH = 4096;

export const allShifts = ({ gridded, published }: Candidates): Shift[] => [...gridded, ...published];

/** As PROJ does, takes the most accurate shift that holds the point, and the most local among equals. */
function shiftChooser(candidates: Candidates): (lon: number, lat: number) => number {
  const shifts = allShifts(candidates);
  const areas = shifts.map(({ box }) => boxArea(box));
  const accuracies = shifts.map(({ accuracy }) => accuracy ?? Infinity);
  return (lon, lat) => {
    let best = -1;
    for (let i = 0; i < shifts.length; i++) {
      if (!boxHolds(shifts[i].box, lon, lat)) continue;
      if (i < candidates.gridded.length) return i;
      const isBetter =
        best >= 0 &&
        (accuracies[i] < accuracies[best] || (accuracies[i] === accuracies[best] && areas[i] < areas[best]));
      if (best < 0 || (isBetter && !shifts[i].offshore)) best = i;
    }
    return best;
  };
}

function shifter(candidates: Candidates, tally: Tally): (xy: Float64Array) => void {
  const shifts = allShifts(candidates);
  if (shifts.length === 1 && shifts[0].name === "") return () => {};
  const choose = shiftChooser(candidates);
  const fallback = candidates.extends ? candidates.gridded.length : -1;
  return (xy) => {
    let [start, current] = [0, -1];
    for (let i = 0; i < xy.length; i += 2) {
      if (Number.isNaN(xy[i] + xy[i + 1])) continue;
      let chosen = choose(xy[i], xy[i + 1]);
      if (chosen >= 0) tally.used[chosen]++;
      else tally.outside++;
      if (chosen < 0) chosen = fallback;
      if (chosen === current) continue;
      if (current >= 0) applySteps(shifts[current].steps, xy.subarray(start, i));
      [start, current] = [i, chosen];
    }
    if (current >= 0) applySteps(shifts[current].steps, xy.subarray(start));
  };
}

function markFailures(input: Float64Array, output: Float64Array): number {
  let failed = 0;
  for (let i = 0; i < output.length; i += 2) {
    if (Number.isFinite(output[i] + output[i + 1])) continue;
    output[i] = output[i + 1] = NaN;
    if (!Number.isNaN(input[i]) && !Number.isNaN(input[i + 1])) failed++;
  }
  return failed;
}

/** Transforms interleaved x, y into a new array, with NaN for the points that fail. */
export function runPlan(plan: Plan, input: Float64Array): { xy: Float64Array; tally: Tally } {
  const xy = new Float64Array(input);
  const tally: Tally = { used: allShifts(plan.shifts).map(() => 0), outside: 0, failed: 0 };
  const shift = shifter(plan.shifts, tally);
  for (let start = 0; start < xy.length; start += BATCH) {
    const batch = xy.subarray(start, start + BATCH);
    toLonLat(plan.source, batch);
    shift(batch);
    fromLonLat(plan.target, batch);
    tally.failed += markFailures(input.subarray(start, start + BATCH), batch);
  }
  return { xy, tally };
}
