// Builds dist/. Every module in scripts/build/ is one step; name steps to run only those.
import { readdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const all = readdirSync("scripts/build")
  .filter((file) => file.endsWith(".mjs"))
  .map((file) => file.slice(0, -".mjs".length));
const asked = process.argv.slice(2);
const unknown = asked.find((step) => !all.includes(step));
if (unknown) throw new Error(`There is no build step "${unknown}". The steps are: ${all.join(", ")}.`);
if (asked.length === 0) rmSync("dist", { recursive: true, force: true });

// The other steps may use the compiled library.
const steps = (asked.length > 0 ? asked : all).sort((a, b) => Number(b === "code") - Number(a === "code"));
for (const step of steps) await (await import(`./build/${step}.mjs`)).default();
