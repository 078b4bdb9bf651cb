import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { packageRoot } from "../src/support/paths.js";

// Top to bottom. A file may import from its own row and from those below.
const LAYERS = [
  ["kernel"],
  ["src/index.ts"],
  ["src/api"],
  ["src/io", "src/display", "src/services"],
  ["src/analysis", "src/raster"],
  ["src/ops"],
  ["src/geometry", "src/table", "src/crs"],
  ["src/support"],
];

const fromRoot = (path) => relative(packageRoot, path).split(sep).join("/");
const layerOf = (file) => LAYERS.findIndex((row) => row.some((start) => `${file}/`.startsWith(`${start}/`)));

function importsOf(file) {
  const path = join(packageRoot, file);
  const text = readFileSync(path, "utf8");
  const resolve = (specifier) => fromRoot(join(dirname(path), specifier)).replace(/\.js$/, ".ts");
  const local = (specifiers) => specifiers.filter((name) => /^\..*\.js$/.test(name)).map(resolve);
  const atRunTime = ts
    .createSourceFile(file, text, ts.ScriptTarget.Latest)
    .statements.filter((node) => node.moduleSpecifier && !node.isTypeOnly && !node.importClause?.isTypeOnly);
  return {
    all: local(ts.preProcessFile(text).importedFiles.map((entry) => entry.fileName)),
    atRunTime: local(atRunTime.map((node) => node.moduleSpecifier.text)),
  };
}

const graph = new Map(
  ["src", "kernel", "widgets"]
    .flatMap((folder) =>
      readdirSync(join(packageRoot, folder), { recursive: true }).map((f) => join(packageRoot, folder, f)),
    )
    .filter((path) => path.endsWith(".ts"))
    .map((path) => [fromRoot(path), importsOf(fromRoot(path))]),
);
const isWidget = (file) => file.startsWith("widgets/");

test("imports only point down the layout", () => {
  const faults = [];
  for (const [file, { all }] of graph) {
    if (isWidget(file)) continue;
    if (layerOf(file) < 0) faults.push(`${file} is in no layer`);
    for (const target of all) if (layerOf(target) < layerOf(file)) faults.push(`${file} imports ${target}`);
  }
  expect(faults).toEqual([]);
});

test("widgets share only types with the library", () => {
  const faults = [...graph]
    .filter(([file]) => isWidget(file))
    .flatMap(([file, { atRunTime }]) =>
      atRunTime.filter((target) => !isWidget(target)).map((t) => `${file} imports ${t}`),
    );
  expect(faults).toEqual([]);
});

test("no modules load each other in a cycle", () => {
  const cycles = [];
  const finished = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    else if (!finished.has(file)) {
      for (const target of graph.get(file)?.atRunTime ?? []) visit(target, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});

test("the kernel takes from the library only what the build does not copy into index.js", () => {
  const isSafe = (target) => /^(kernel\/|src\/(index\.ts|support\/|display\/output\/))/.test(target);
  const targets = [...graph].flatMap(([file, { atRunTime }]) =>
    file.startsWith("kernel/") ? atRunTime : [],
  );
  expect(targets.filter((target) => !isSafe(target))).toEqual([]);
});
