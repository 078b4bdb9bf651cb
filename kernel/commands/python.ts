import { spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GeonoteError } from "../../src/support/errors.js";
import { cachePath } from "../../src/support/paths.js";
import { say } from "./command.js";

const WINDOWS = process.platform === "win32";

/** What a program prints, or `undefined` if it is missing or fails. */
function outputOf(program: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync(program, args, {
    encoding: "utf8",
    env: { ...process.env, PYTHONUTF8: "1" },
  });
  return status === 0 ? stdout.trim() : undefined;
}

function findPython(): string {
  const names = WINDOWS ? ["python", "py", "python3"] : ["python3", "python"];
  const found = names.find(
    (name) => outputOf(name, "-c", "import sys; assert sys.version_info >= (3, 9)") === "",
  );
  if (found) return found;
  throw new GeonoteError(
    "Jupyter needs Python 3.9 or later, and none was found. Install it from https://www.python.org/downloads/ " +
      "(on Debian or Ubuntu: sudo apt install python3-venv), then try again. " +
      "`geonote run` and `geonote report` work without it.",
  );
}

/** The folder of the active Python environment. */
export function pythonPrefix(): string {
  return outputOf(findPython(), "-c", "import sys; print(sys.prefix)")!;
}

/** The command that starts JupyterLab: the machine's own, or else one installed for geonote alone. */
export function jupyterLabCommand(): string[] {
  if (/^([4-9]|\d\d)\./.test(outputOf("jupyter-lab", "--version") ?? "")) return ["jupyter-lab"];
  const folder = cachePath("jupyter");
  const python = WINDOWS ? join(folder, "Scripts", "python.exe") : join(folder, "bin", "python");
  const complete = join(folder, "installed");
  if (!existsSync(complete) || !existsSync(python)) {
    const base = findPython();
    say(`JupyterLab 4 was not found, so it is being installed in ${folder}`);
    say("This happens once, takes a minute or two, and changes nothing outside that folder.");
    rmSync(folder, { recursive: true, force: true });
    step(
      base,
      ["-m", "venv", folder],
      "Python could not make an environment. On Debian or Ubuntu: sudo apt install python3-venv.",
    );
    step(
      python,
      ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "jupyterlab>=4,<5"],
      "pip could not install JupyterLab. Check the network connection, then try again.",
    );
    writeFileSync(complete, "");
  }
  return [python, "-m", "jupyterlab"];
}

function step(program: string, args: string[], failure: string): void {
  if (spawnSync(program, args, { stdio: "inherit" }).status !== 0) throw new GeonoteError(failure);
}
