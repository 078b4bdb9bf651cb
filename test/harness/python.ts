import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { peerBin } from "./needs.js";

const RUNNER = `
import json, sys, warnings
warnings.simplefilter("ignore")
job = json.load(sys.stdin)
scope = {"data": job["data"], "result": None}
stdout, sys.stdout = sys.stdout, sys.stderr
exec(job["code"], scope)
def plain(value):
    if hasattr(value, "tolist"): value = value.tolist()
    if isinstance(value, dict): return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)): return [plain(item) for item in value]
    if isinstance(value, float) and value != value: return None
    if isinstance(value, float) and abs(value) == float("inf"): return "Infinity" if value > 0 else "-Infinity"
    return value
json.dump(plain(scope["result"]), stdout, default=str)
`;

/**
 * Runs Python code beside the real peers. It sees `data`, and what it leaves in `result` comes back, with NaN
 * as null and infinities as text. Starting takes a second or two, so send all the cases in one call.
 */
export function python(code, data = null) {
  const indent = /^ *(?=\S)/m.exec(code)?.[0] ?? "";
  const run = spawnSync(join(peerBin, "python"), ["-c", RUNNER], {
    input: JSON.stringify({ code: code.replaceAll(`\n${indent}`, "\n"), data }),
    env: { ...process.env, PROJ_NETWORK: "OFF", MPLBACKEND: "Agg", PYTHONUTF8: "1" },
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  if (run.status !== 0) throw new Error(`Python failed:\n${run.error ?? run.stderr}`);
  return JSON.parse(run.stdout);
}
