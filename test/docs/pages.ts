import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { packageRoot } from "../../src/support/paths.js";

const names = [
  "README.md",
  "NOTICE.md",
  ...readdirSync(join(packageRoot, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

/** Each page of the manual, with its Markdown tokens in one flat list. */
export const pages = names.map((name) => {
  const tokens = [];
  marked.walkTokens(
    marked.lexer(readFileSync(join(packageRoot, name), "utf8")),
    (token) => void tokens.push(token),
  );
  return { name, path: join(packageRoot, name), tokens };
});
