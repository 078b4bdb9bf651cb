import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { pages } from "./pages.js";

const anchorsOf = ({ tokens }) =>
  tokens
    .filter(({ type }) => type === "heading")
    .map(({ text }) =>
      text
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
const anchors = new Map(pages.map((page) => [page.path, anchorsOf(page)]));
const targetsOf = ({ path, tokens }) =>
  tokens
    .filter(({ type, href }) => (type === "link" || type === "image") && !/^[a-z]+:/.test(href))
    .map(({ href }) => href.split("#"))
    .map(([file, anchor]) => ({ file: file ? join(dirname(path), decodeURI(file)) : path, anchor }));

test("links in the manual lead somewhere", () => {
  const broken = pages.flatMap((page) =>
    targetsOf(page)
      .filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchors.get(file)?.includes(anchor)))
      .map(({ file, anchor }) => `${page.name}: ${file}#${anchor ?? ""}`),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page of the manual", () => {
  const listed = targetsOf(pages[0]).map(({ file }) => file);
  const topPages = pages.filter(({ name }) => dirname(name) === "docs");
  expect(topPages.filter(({ path }) => !listed.includes(path)).map(({ name }) => name)).toEqual([]);
});
