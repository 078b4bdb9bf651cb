import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { statSync } from "node:fs";
import { delimiter, dirname, resolve } from "node:path";
import { GeonoteError, quote } from "../../src/support/errors.js";
import { cachePath, packageRoot } from "../../src/support/paths.js";
import { KERNELSPEC } from "../identity.js";
import { writeKernelspec } from "../jupyter/kernelspec.js";
import type { Command } from "./command.js";
import { jupyterLabCommand } from "./python.js";

export const lab: Command = {
  summary: "Open JupyterLab with the kernel ready.",
  argument: "[folder or notebook]",
  flags: {
    port: { value: "number", help: "The port to listen on." },
    "no-browser": { help: "Print the address instead of opening it." },
  },
  passesOn: "JupyterLab",
  async run(target = ".", flags, passedOn) {
    const path = resolve(target);
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found)
      throw new GeonoteError(`There is no folder or notebook ${quote(path, 300)}. Give one that exists.`);
    const [program, ...args] = jupyterLabCommand();

    // Only this JupyterLab sees the kernel, and each copy of geonote offers its own.
    const dataFolder = cachePath(
      "kernels",
      createHash("sha256").update(packageRoot).digest("hex").slice(0, 12),
    );
    await writeKernelspec(dataFolder);
    const JUPYTER_PATH = [dataFolder, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);

    if (found.isFile()) args.push(path);
    args.push(`--MultiKernelManager.default_kernel_name=${KERNELSPEC.name}`);
    // At Jupyter's own limit, a cell that prints much would lose its output. The kernel has a limit of its own.
    args.push("--ZMQChannelsWebsocketConnection.iopub_data_rate_limit=1e8");
    if (flags.port) args.push(`--port=${flags.port}`);
    if (flags["no-browser"]) args.push("--no-browser");
    // As in a container, where there is nobody else to be.
    if (process.getuid?.() === 0) args.push("--allow-root");
    const cwd = found.isFile() ? dirname(path) : path;
    const jupyter = spawn(program, [...args, ...passedOn], {
      cwd,
      stdio: "inherit",
      env: { ...process.env, JUPYTER_PATH },
    });
    // Ctrl-C reaches JupyterLab directly, and it asks before it stops.
    process.on("SIGINT", () => {}).on("SIGTERM", () => jupyter.kill());
    const [code] = await once(jupyter, "exit");
    return code ?? 1;
  },
};
