import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as geonote from "geonote";
import { expect, test } from "vitest";
import { generatedFiles } from "../../scripts/api/files.mjs";
import { readApi } from "../../scripts/api/model.mjs";
import { packageRoot } from "../../src/support/paths.js";

const entries = readApi();

test.each([...generatedFiles(entries)])(
  "%s is up to date (if the change is meant, run `npm run docs`)",
  (path, text) => {
    expect(text).toBe(readFileSync(join(packageRoot, path), "utf8").replaceAll("\r\n", "\n"));
  },
);

test("everything public has a doc comment", () => {
  const bare = entries.flatMap(({ name, kind, doc, members }) => [
    ...(doc || kind === "type" || kind === "interface" ? [] : [name]),
    ...(kind === "interface"
      ? []
      : members.filter((member) => !member.doc).map((member) => `${name}.${member.name}`)),
  ]);
  expect(bare).toEqual([]);
});

test("the declarations and the code export the same names", () => {
  const declared = entries.filter(
    ({ exported, kind }) => exported && kind !== "type" && kind !== "interface",
  );
  expect(Object.keys(geonote).sort()).toEqual(declared.map(({ name }) => name).sort());
});

test("every method that a class declares exists", () => {
  const missing = entries
    .filter(({ kind, exported }) => kind === "class" && exported)
    .flatMap(({ name, members }) =>
      members
        .filter((member) => /^\w+[(<]/.test(member.signatures[0]))
        .filter((member) => !(member.name in (member.isStatic ? geonote[name] : geonote[name].prototype)))
        .map((member) => `${name}.${member.name}`),
    );
  expect(missing).toEqual([]);
});
