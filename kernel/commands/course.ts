import { constants, copyFileSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { GeonoteError, messageOf, plural, quote } from "../../src/support/errors.js";
import { packageRoot } from "../../src/support/paths.js";
import { type Command, say } from "./command.js";

export const course: Command = {
  summary: "Copy the lessons to a folder (by default geonote-course), overwriting nothing.",
  argument: "[folder]",
  flags: {},
  async run(folder = "geonote-course") {
    const source = join(packageRoot, "notebooks");
    // In a clone, the folder also holds what the lessons wrote.
    const files = readdirSync(source).filter((file) => /^\d\d-.*\.ipynb$/.test(file));
    const missing = files.filter((file) => !existsSync(join(folder, file)));
    try {
      mkdirSync(folder, { recursive: true });
      for (const file of missing)
        copyFileSync(join(source, file), join(folder, file), constants.COPYFILE_EXCL);
    } catch (error) {
      throw new GeonoteError(
        `Cannot copy the course to ${quote(folder, 300)} (${messageOf(error)}). Choose another folder.`,
      );
    }
    const kept = files.length - missing.length;
    say(
      `Copied ${plural(missing.length, "lesson")} to ${folder}${kept ? `, and kept the ${kept} already there` : ""}.`,
    );
    say(`To start: npx geonote lab ${/[^\w./\\:-]/.test(folder) ? `"${folder}"` : folder}`);
  },
};
