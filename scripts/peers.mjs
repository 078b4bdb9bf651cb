// Installs the Python peers that tests and the benchmark compare against, into an environment of their own.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const windows = process.platform === "win32";
const folder = process.env.GEONOTE_PEERS ?? join(homedir(), ".cache", "geonote-peers");
const python = join(folder, windows ? "Scripts" : "bin", windows ? "python.exe" : "python");
const requirements = fileURLToPath(new URL("../test/harness/peers.txt", import.meta.url));

if (!existsSync(python))
  execFileSync(windows ? "py" : "python3", ["-m", "venv", folder], { stdio: "inherit" });
execFileSync(python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements], {
  stdio: "inherit",
});
