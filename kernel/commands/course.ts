import { constants, copyFileSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { GeonoteError, messageOf, plural, quote } from "../../src/support/errors.js";
import { packageRoot } from "../../src/support/paths.js";
import { type Command, say } from "./command.js";

export const course: Command = {
  summary: "Copy the lessons to a folder (by default geonote-course), overwriting nothing.",
  argument: "[folder]",
  flags: {},
  async run(folder = "geonote-course") {
    const source = join(packageRoot, "notebooks");
    const files = readdirSync(source, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(source, join(entry.parentPath, entry.name)))
      .filter((file) => !/(^|[\\/])\./.test(file));
    const missing = files.filter((file) => !existsSync(join(folder, file)));
    try {
      for (const file of missing) {
        mkdirSync(dirname(join(folder, file)), { recursive: true });
        copyFileSync(join(source, file), join(folder, file), constants.COPYFILE_EXCL);
      }
    } catch (error) {
      throw new GeonoteError(
        `Cannot copy the course to ${quote(folder, 300)} (${messageOf(error)}). Choose another folder.`,
      );
    }
    const kept = files.length - missing.length;
    say(
      `Copied ${plural(missing.length, "file")} to ${folder}${kept ? `, and kept the ${kept} already there` : ""}.`,
    );
    say(`To start: geonote lab ${/[^\w./\\:-]/.test(folder) ? `"${folder}"` : folder}`);
  },
};
