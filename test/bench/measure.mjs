import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { boroughsPath, here, home, python } from "./workspace.mjs";

export const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
};

/**
 * Runs one job in a new process. It gives `{ seconds, first, runs, megabytes, answer }`, `{ error }`, or `null` if
 * the engine does not offer the job. `megabytes` is the process's peak up to the end of the first run.
 */
export async function measure(engine, job, data, { repeats = 5, out } = {}) {
  const scratch = out ?? mkdtempSync(join(tmpdir(), "geonote-bench-"));
  const request = JSON.stringify({
    engine,
    job,
    data,
    out: scratch,
    repeats,
    home,
    boroughs: await boroughsPath(),
  });
  const [command, script] = ["geonote", "turf"].includes(engine)
    ? [process.execPath, "worker.mjs"]
    : [python, "worker.py"];
  const flags = command === python ? ["-W", "ignore"] : ["--expose-gc"];
  const child = spawnSync(command, [...flags, here(script), request], {
    encoding: "utf8",
    env: { ...process.env, MPLBACKEND: "Agg", PROJ_NETWORK: "OFF" },
    timeout: 600_000,
  });
  if (out === undefined) rmSync(scratch, { recursive: true, force: true });
  if (child.status !== 0) return { error: child.error?.message ?? child.stderr.trim() };
  const result = JSON.parse(child.stdout.trim().split("\n").at(-1));
  return (
    result && { ...result, seconds: median(result.times), first: result.times[0], runs: result.times.length }
  );
}

export function answersAgree(a, b, tolerance = 1e-9) {
  return a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance * Math.abs(b[i]));
}
