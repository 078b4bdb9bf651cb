import { chmodSync, cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { joinLibrary } from "../join-library.mjs";

/** Compiles src/ and kernel/ file by file, and copies the data files that lie beside the code. */
export default async function buildCode() {
  const files = ["src", "kernel"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name)),
  );
  await build({
    entryPoints: files.filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts")),
    outdir: "dist",
    outbase: ".",
    format: "esm",
    platform: "node",
    target: "node20",
    logLevel: "warning",
  });
  for (const file of files) if (!file.endsWith(".ts")) cpSync(file, join("dist", file));
  await joinLibrary();
  if (existsSync("dist/kernel/cli.js")) chmodSync("dist/kernel/cli.js", 0o755);
}
