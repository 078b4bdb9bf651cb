import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";

/** Writes the declarations that give notebooks their types and help. `npm run typecheck` does the checking. */
export default function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
  execFileSync(process.execPath, [tsc, "--noCheck", "--emitDeclarationOnly"], { stdio: "inherit" });
}
