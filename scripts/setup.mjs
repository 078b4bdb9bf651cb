// Makes a clone ready to run: installs the dependencies if the lock file has changed, then builds.
import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`geonote needs Node 20.19 or later, and this is ${process.version}. See https://nodejs.org.`);
  process.exit(1);
}

const stamp = "node_modules/.geonote-lock-hash";
const lockHash = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lockHash) {
  console.log("Installing dependencies...");
  execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", { stdio: "inherit" });
  writeFileSync(stamp, lockHash);
}
console.log("Building...");
execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
