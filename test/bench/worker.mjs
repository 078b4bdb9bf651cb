// Times one job of a JavaScript engine. worker.py is its twin.
import { readFileSync } from "node:fs";

const request = JSON.parse(process.argv[2]);
const job = (await import(`./engines/${request.engine}.mjs`)).default(request)[request.job];

function peakMegabytes() {
  // On Linux, maxRSS starts from the parent's size.
  if (process.platform !== "linux") return process.resourceUsage().maxRSS / 1024;
  return /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1] / 1024;
}

async function once(report) {
  const input = await job.setup?.();
  // A forced collection also discards compiled code, so only the first run follows one.
  if (report.times.length === 0) globalThis.gc();
  const start = performance.now();
  const result = await job.run(input);
  report.times.push((performance.now() - start) / 1000);
  report.megabytes ??= peakMegabytes();
  report.answer ??= await job.answer(result);
}

const report = job ? { times: [] } : null;
const spent = () => report.times.reduce((sum, time) => sum + time, 0);
while (report && report.times.length < request.repeats && spent() < (report.times.length < 3 ? 15 : 5)) {
  await once(report);
}
console.log(JSON.stringify(report));
