import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const sourceRoot = fileURLToPath(new URL("../..", import.meta.url));

/** The folder of geonote's package.json, whether the code runs from src/ or from dist/src/. */
export const packageRoot: string = existsSync(join(sourceRoot, "package.json"))
  ? join(sourceRoot, ".")
  : dirname(sourceRoot);

/** A file that the build makes: a sample dataset, the map widget, a worker's script. */
export function builtFile(...segments: string[]): string {
  return join(packageRoot, "dist", ...segments);
}

/** A place in the user's cache folder, which `GEONOTE_CACHE_DIR` moves. It may not exist yet. */
export function cachePath(...segments: string[]): string {
  return join(process.env.GEONOTE_CACHE_DIR || join(systemCacheFolder(), "geonote"), ...segments);
}

function systemCacheFolder(): string {
  if (process.platform === "win32") return process.env.LOCALAPPDATA || join(homedir(), "AppData", "Local");
  if (process.platform === "darwin") return join(homedir(), "Library", "Caches");
  return process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
}
