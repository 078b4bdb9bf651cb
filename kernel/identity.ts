import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../src/support/paths.js";

export const VERSION: string = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;

/** How a notebook names the kernel. */
export const KERNELSPEC = { name: "geonote", display_name: "TypeScript (geonote)", language: "typescript" };

export const LANGUAGE_INFO = {
  name: "typescript",
  version: "5.0.4",
  mimetype: "application/typescript",
  file_extension: ".ts",
  pygments_lexer: "typescript",
  codemirror_mode: "typescript",
};
