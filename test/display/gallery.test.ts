import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GlobalFonts } from "@napi-rs/canvas";
import * as geonote from "geonote";
import pixelmatch from "pixelmatch";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { packageRoot } from "../../src/support/paths.js";
import { warningsOf } from "../harness/index.js";
import { decoded } from "./pictures.js";

const docs = join(packageRoot, "docs");
const page = readFileSync(join(docs, "gallery.md"), "utf8").replaceAll("\r\n", "\n");
const [setup, ...figures] = Array.from(
  page.matchAll(/```ts\n([^]*?)```(?:\s*!\[.*?\]\(gallery\/(.*?)\.png\))?/g),
  ([, code, name]) => ({ code, name }),
);

/** The code as a function body that returns its last expression. */
function returning(code) {
  const start = ts
    .createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true)
    .statements.at(-1)
    .getStart();
  return `${code.slice(0, start)}return ${code.slice(start)}`;
}

// Pictures are compared pixel by pixel, so they need the font that they were drawn in.
const hasFont = GlobalFonts.has("Liberation Sans");
if (!hasFont)
  process.stderr.write('Skipping "gallery": install Liberation Sans (Debian: fonts-liberation).\n');

test("the page shows every picture in its folder, and no other", () => {
  expect(figures.length).toBeGreaterThanOrEqual(25);
  expect(readdirSync(join(docs, "gallery")).sort()).toEqual(figures.map(({ name }) => `${name}.png`).sort());
});

describe.skipIf(!hasFont)("gallery", () => {
  let cells;
  beforeAll(async () => {
    const shared = setup.code.replace(/import (\{[^}]*\}) from "geonote"/, "const $1 = geonote");
    const bodies = figures.map(({ code }) => `async () => {${returning(code)}}`);
    cells = await new Function("geonote", `return (async () => {${shared}\nreturn [${bodies}]})()`)(geonote);
  });

  test.each(figures.map(({ name }, i) => [name, i]))("%s", async (name, i) => {
    let png;
    const warnings = await warningsOf(async () => (png = await (await cells[i]()).to_png()));
    const path = join(docs, "gallery", `${name}.png`);
    if (process.env.UPDATE_GALLERY) writeFileSync(path, png);
    expect(warnings).toEqual([]);
    expect(existsSync(path), "draw it with UPDATE_GALLERY=1").toBe(true);

    const [found, expected] = [await decoded(png), await decoded(readFileSync(path))];
    const { width, height } = expected;
    const isSameSize = found.width === width && found.height === height;
    const differing = isSameSize
      ? pixelmatch(found.data, expected.data, null, width, height, { threshold: 0.05 })
      : Infinity;
    const mismatch = join(tmpdir(), `geonote-gallery-${name}.png`);
    if (differing > 20) writeFileSync(mismatch, png);
    expect(differing, `pixels of ${mismatch} that differ`).toBeLessThanOrEqual(20);
  });
});
