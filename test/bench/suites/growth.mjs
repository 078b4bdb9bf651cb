import { measure } from "../measure.mjs";
import { fail, memory, ratio, table, time } from "../report.mjs";
import { inputsAt } from "../workspace.mjs";

/** geonote alone, at the stated size and at ten times that, on Node's default heap. */
export default async function growth({ jobs, scale, repeats }) {
  const folders = [await inputsAt(scale), await inputsAt(scale * 10)];
  const row = table("Ten times the rows", [
    "Job",
    "Time",
    "At ten times",
    "Factor",
    "Peak memory",
    "At ten times",
  ]);
  for (const job of jobs.filter(({ grows }) => grows)) {
    const small = await measure("geonote", job.id, folders[0], { repeats });
    const large = await measure("geonote", job.id, folders[1], { repeats: Math.min(repeats, 3) });
    if (small.error ?? large.error) fail(job.id, small.error ?? large.error);
    else {
      const factor = ratio(large.seconds / small.seconds);
      row(
        job.title,
        time(small.seconds),
        time(large.seconds),
        factor,
        memory(small.megabytes),
        memory(large.megabytes),
      );
    }
  }
}
