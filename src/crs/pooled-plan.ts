import { chunkStarts, runChunks, type Task } from "../support/pool/index.js";
import { type Plan, runPlan, type Tally } from "./plan.js";

/** Some milliseconds of work. */
const CHUNK_POINTS = 16_384;

/** A stretch of points. It has no `xy` if they are already in their place. */
interface Stretch {
  readonly xy?: Float64Array;
  readonly tally: Tally;
}

export const planTask: Task<{ plan: Plan; input: Float64Array }, Stretch> = {
  module: import.meta.url,
  name: "planTask",
  open: ({ plan, input }) => ({ run: (start, end) => runPlan(plan, input.subarray(2 * start, 2 * end)) }),
};

/** What `runPlan` gives, with progress, and with worker threads once the job is long. */
export function runPlanInPool(
  plan: Plan,
  input: Float64Array,
  call: string,
): { xy: Float64Array; tally: Tally } {
  if (input.length <= 2 * CHUNK_POINTS) return runPlan(plan, input);
  const xy = new Float64Array(input.length);
  const starts = chunkStarts(input.length / 2, CHUNK_POINTS);
  // The calling thread puts its stretches in place at once, so as not to hold the points twice.
  const run = (start: number, end: number): Stretch => {
    const moved = runPlan(plan, input.subarray(2 * start, 2 * end));
    xy.set(moved.xy, 2 * start);
    return { tally: moved.tally };
  };
  const stretches = runChunks(planTask, { plan, input }, starts, call, { run });
  const tally: Tally = { used: stretches[0].tally.used.map(() => 0), outside: 0, failed: 0 };
  stretches.forEach((stretch, chunk) => {
    if (stretch.xy) xy.set(stretch.xy, 2 * starts[chunk]);
    stretch.tally.used.forEach((count, shift) => (tally.used[shift] += count));
    tally.outside += stretch.tally.outside;
    tally.failed += stretch.tally.failed;
  });
  return { xy, tally };
}
