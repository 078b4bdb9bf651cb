import { resolve } from "node:path";
import { GeonoteError } from "../../src/support/errors.js";
import { KERNELSPEC } from "../identity.js";
import { userDataFolder, writeKernelspec } from "../jupyter/kernelspec.js";
import { type Command, say } from "./command.js";
import { pythonPrefix } from "./python.js";

export const install: Command = {
  summary: "Register the kernel with your own Jupyter or VS Code.",
  flags: {
    user: { help: "For you, in every environment. This is the default." },
    "sys-prefix": { help: "In the active Python or conda environment." },
    prefix: { value: "folder", help: "In <folder>/share/jupyter." },
  },
  async run(_, flags) {
    if (Object.keys(flags).length > 1) {
      throw new GeonoteError("geonote install takes only one of --user, --sys-prefix and --prefix.");
    }
    const prefix = flags["sys-prefix"] ? pythonPrefix() : flags.prefix;
    const folder = await writeKernelspec(
      prefix ? resolve(String(prefix), "share", "jupyter") : userDataFolder(),
    );
    say(`Installed the kernel "${KERNELSPEC.display_name}" in ${folder}`);
  },
};
