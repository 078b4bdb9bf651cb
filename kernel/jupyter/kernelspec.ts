import { mkdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { writeFileAtomically } from "../../src/support/atomic-write.js";
import { GeonoteError, messageOf, quote } from "../../src/support/errors.js";
import { builtFile } from "../../src/support/paths.js";
import { KERNELSPEC } from "../identity.js";

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64"><rect width="64" height="64" rx="12" fill="#3178c6"/>' +
  '<g fill="none" stroke="#fff" stroke-width="3"><circle cx="32" cy="32" r="21"/>' +
  '<ellipse cx="32" cy="32" rx="9" ry="21"/><path d="M12 25h40M12 39h40"/></g></svg>\n';

/** Describes the kernel in one of Jupyter's data folders, and returns where. */
export async function writeKernelspec(dataFolder: string): Promise<string> {
  const { name, ...shown } = KERNELSPEC;
  const folder = join(dataFolder, "kernels", name);
  await mkdir(folder, { recursive: true }).catch((cause) => {
    throw new GeonoteError(
      `Cannot create ${quote(folder, 300)} (${messageOf(cause)}). Choose a folder that you may write to.`,
    );
  });
  const spec = {
    ...shown,
    // Terminating a callback leaves Node's record of callbacks unbalanced, which it would otherwise abort on.
    argv: [
      process.execPath,
      "--no-force-async-hooks-checks",
      builtFile("kernel", "jupyter", "main.js"),
      "{connection_file}",
    ],
    interrupt_mode: "message",
  };
  await writeFileAtomically(join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  await writeFileAtomically(join(folder, "logo-svg.svg"), LOGO);
  return folder;
}

/** Where Jupyter and VS Code look for the user's own kernels. */
export function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32") return join(APPDATA || join(homedir(), "AppData", "Roaming"), "jupyter");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}
