import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtFile } from "../../src/support/paths.js";
import { scratchFolder } from "../harness/index.js";
import { offlineEnvironment } from "../harness/offline.js";
import { pages } from "./pages.js";

const examples = pages
  .map(({ name, tokens }) => [
    name,
    tokens.filter(({ type, lang }) => type === "code" && lang === "ts").map(({ text }) => text),
  ])
  .filter(([, blocks]) => blocks.length > 0);

// A page's ```ts blocks are the cells of one notebook, so they are type-checked as a student's would be.
test.each(examples)("the examples in %s run", (_, blocks) => {
  const folder = scratchFolder();
  const cells = blocks.map((source) => ({
    cell_type: "code",
    metadata: {},
    source,
    outputs: [],
    execution_count: null,
  }));
  writeFileSync(
    join(folder, "page.ipynb"),
    JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells }),
  );
  const run = spawnSync(
    process.execPath,
    [builtFile("kernel", "cli.js"), "run", "page.ipynb", "-o", "out.ipynb"],
    {
      cwd: folder,
      env: offlineEnvironment(),
      encoding: "utf8",
    },
  );
  expect(run.status, run.stderr).toBe(0);
});
