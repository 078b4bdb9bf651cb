import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scratchFolder } from "../harness/index.js";
import { runCells, textOf } from "./helpers.js";

const FILES = {
  "helpers.ts": `import { Point } from "geonote";
import { twice } from "./lib/twice.js";
export interface Place { x: number }
export const at = (place: Place) => new Point(twice(place.x), 0);
export function refuse(): never {
  throw new RangeError("too far");
}`,
  "lib/twice.ts": "export const twice = (n: number) => 2 * n;",
  "settings.json": '{ "radius": 5 }',
  "notes.pdf": "%PDF-1.4\n\x00\x01",
  "node_modules/modern/package.json": '{ "type": "module", "exports": { "import": "./lib/main.js" } }',
  "node_modules/modern/lib/main.js": "export const word = await Promise.resolve('esm'); export default 1;",
  "node_modules/classic/package.json": "{}",
  "node_modules/classic/index.js": "module.exports = Object.assign(() => 'called', { word: 'cjs' });",
};

const SETUP = `import { GeoDataFrame, Point, read, display, clear_output, update_display } from "geonote";
import fs from "node:fs";
let gdf = new GeoDataFrame({ pop: [1, 5] }, { geometry: [new Point(0, 0), new Point(1, 1)], crs: 4326 });
const big = gdf.get("pop").gt(2);`;

// Each case is a title, its cells, and what the last of them shows. They run in order, as one notebook.
const CASES = {
  variables: [
    [
      "are shared, with their types",
      ["let n = 1; const { a, b: [c] } = { a: 2, b: [3] }", "n += a; ({ n, c })"],
      "{ n: 3, c: 3 }",
    ],
    [
      "are read by earlier functions as they now are",
      ["let rate = 1; const cost = () => rate", "let rate = 7", "cost()"],
      "7",
    ],
    [
      "may be declared again with another type",
      ["const v = 1", 'const v = "text"', "v.toUpperCase()"],
      "'TEXT'",
    ],
    [
      "include functions, classes and enums",
      ["function f() { return 1 }\nclass K { x = 2 }\nenum E { A = 3 }", "[f(), new K().x, E.A]"],
      "[ 1, 2, 3 ]",
    ],
    ["start unset when declared bare", ["let bare = 1", "let bare", "bare === undefined"], "true"],
    [
      "may take the names of globals",
      ["const URL = 1, Buffer = 2, performance = 3", "String(gdf.to_crs(3857).size + URL)"],
      "'3'",
    ],
    [
      "keep their value when a cell fails to replace it",
      ["const kept = 1", 'const kept: number = JSON.parse("{")', "kept"],
      "1",
    ],
    [
      "say so when their cell stopped first",
      ['const never = JSON.parse("{")', "never"],
      /never has no value yet/,
    ],
    [
      "share a realm with the library",
      ["[gdf.columns instanceof Array, gdf.geometry.iloc(0) instanceof Point]"],
      "[ true, true ]",
    ],
    [
      "keep types that the library does not export",
      ["const index = gdf.index, crs = gdf.crs, row = gdf.iloc(1)", "[crs.to_epsg(), row.pop]"],
      "[ 4326, 5 ]",
    ],
    [
      "keep their types in a cell that awaits something in brackets",
      ["const system = await (async () => gdf.crs)()", "system.to_epsg()"],
      "4326",
    ],
  ],
  "a cell's value": [
    ["is not shown for an assignment", ["gdf = gdf.head()"], ""],
    ["is shown after a semicolon and a comment", ["1 + 1; // two"], "2"],
    ["is awaited", ["Promise.resolve(4)"], "4"],
    [
      "survives awaits in awkward places",
      ["const w = async (x) => -(await x)\nfor await (const x of [w(1)]) console.log(x)\nawait(await w(2))"],
      "-1\n-2",
    ],
    [
      "follows clearing",
      [
        "console.log(1); clear_output(); console.log(2); clear_output({ wait: true }); display(3); clear_output({ wait: true })",
      ],
      "3",
    ],
    ["follows updates", ['display("a", { display_id: "x" }); update_display("b", { display_id: "x" })'], "b"],
    [
      "comes after a repeated warning, shown once",
      ["for (const _ of [1, 2]) gdf.area; 1"],
      /^Warning: area[^\n]*\n1$/,
    ],
    [
      "is cut off when printing never ends",
      ['for (let i = 0; i < 20; i++) console.log("x".repeat(1e6))'],
      /x\n+This cell has printed 10 million characters[^\n]*$/,
    ],
  ],
  imports: [
    ["load ES modules", ['import one, { word } from "modern"; [one, word]'], "[ 1, 'esm' ]"],
    [
      "load CommonJS",
      ['import classic from "classic"; [classic(), classic.word, require("classic").word]'],
      "[ 'called', 'cjs', 'cjs' ]",
    ],
    [
      "load JSON, also dynamically",
      ['import settings from "./settings.json"; settings.radius + (await import("./settings.json")).radius'],
      "10",
    ],
    [
      "load the user's TypeScript",
      ['import { at, refuse, Place } from "./helpers"', "const place: Place = { x: 2 }; at(place).x"],
      "4",
    ],
    [
      "see an edit",
      [
        'fs.writeFileSync("lib/twice.ts", "export const twice = (n: number) => 20 * n")',
        'import { at } from "./helpers.ts"; at({ x: 2 }).x',
      ],
      "40",
    ],
    [
      "see a file that was missing",
      [
        'import { late } from "./late"',
        'fs.writeFileSync("late.ts", "export const late = 9")',
        'import { late } from "./late"; late',
      ],
      "9",
    ],
    [
      "report a type error in the file that has it",
      ['fs.writeFileSync("late.ts", "\\nexport const late: string = 9")', 'import { late } from "./late"'],
      /late\.ts, line 2\n +export const late/,
    ],
    ["say how to install a package", ['import x from "@some/package/part"'], /npm install @some\/package\n/],
  ],
  errors: [
    [
      "point at the cell's line, past types and blank lines",
      ["interface A {\n  a: 1;\n}\n\n\nJSON.parse('{')"],
      /^SyntaxError: [^\n]*\n {2}Cell \[\d+\], line 6\n {4}JSON.parse\('\{'\)$/,
    ],
    [
      "trace through the user's files",
      ["\nrefuse()"],
      /^RangeError: too far\n {2}helpers.ts, line 6\n.*\n {2}Cell \[\d+\], line 2\n {4}refuse\(\)$/,
    ],
    [
      "point at the await of a failed read",
      ['1;\nawait fs.promises.readFile("absent")'],
      /ENOENT[^]*line 2\n +await fs/,
    ],
    ["show whatever was thrown", ["throw { code: 3 }"], "Error: { code: 3 }"],
    [
      "include a display that fails",
      ['display({ [Symbol.for("Jupyter.display")]: async () => { throw new Error("no ink") } })'],
      /^Error: no ink/,
    ],
    [
      "of type stop the cell before it runs",
      ['console.log("ran");\nconst t: number = "a"'],
      /^TypeError: Type 'string'.*\n.*line 2\n.*\n {10}\^$/,
    ],
    [
      "name a missing file",
      ['await read("absent.shp")'],
      /^GeonoteError: There is no file "absent.shp".*\n {2}Cell.*\n.*$/,
    ],
    [
      "name a file that is not geodata",
      ['await read("notes.pdf")'],
      /^GeonoteError: "notes.pdf" .*\n {2}Cell.*\n.*$/,
    ],
    ["name an unknown column", ['gdf.get("popp")'], /^GeonoteError: .*Did you mean "pop".*\n {2}Cell.*\n.*$/],
    [
      "name an unknown CRS",
      ["gdf.to_crs(43260)"],
      /^GeonoteError: Unknown CRS.*CRS.search.*\n {2}Cell.*\n.*$/,
    ],
  ],
  "hints for": [
    ['gdf["pop"]', 'gdf.get("pop")'],
    ['gdf["area"].sum()', 'gdf.get("area")'],
    ['gdf["a"] = 1', 'gdf = gdf.assign({ "a": ... })'],
    ['gdf[["pop"]]', 'gdf.select("pop")'],
    ["gdf[big]", "gdf.filter(big)"],
    ["big[0]", "big.iloc(0)"],
    ["gdf.iloc[0]", "gdf.iloc(0)"],
    ["gdf.pop", 'gdf.get("pop")'],
    ["for (let i = 0; i < gdf.length; i++);", "gdf.size"],
    ["`${gdf.length} rows`", "gdf.size"],
    ["gdf.area / 1e6", "gdf.area.div(1e6)"],
    ["gdf.area > gdf.geometry.x", "gdf.area.gt(gdf.geometry.x)"],
    ["gdf.filter(big && big)", "big.and(big)"],
    ["gdf.filter(!big)", "big.not()"],
    ["gdf.area()", "leave out the brackets"],
    ["Point(1, 2)", "new Point("],
    ["new Point((1, 2))", "[x, y]"],
    ['read("a.shp").head()', '(await read("a.shp")).head'],
    ["gdf.plot(legend=True)", "{ legend: true }"],
    ["gdf.plot({ legnd: true })", 'Did you mean "legend"?'],
    ['gdf.set_index("pop", { inplace: true })', "keep the result"],
    ["box(0, 0, 1, 1)", 'import { box } from "geonote"'],
    ["fresh = 1", "let fresh"],
    ["big = big", "with let"],
    ["print(1)", "console.log"],
    ["import geopandas as gpd", 'from "geonote"'],
    ["# a comment", "//"],
  ].map(([slip, advice]) => [slip, [slip], expect.stringContaining(advice)]),
  "no hint for": [
    ["the geometries' length", ["gdf.to_crs(3857).length.sum()"], "0"],
    [
      "a series that may be unset",
      ["let all: typeof big; for (const m of [big]) all = !all ? m : all.and(m); all !== undefined"],
      "true",
    ],
    ["a member chosen by name", ['(["size", "columns"] as const).map((name) => gdf[name])[0]'], "2"],
    ["arrays", ["gdf.columns[0] + gdf.columns.length"], "'pop2'"],
  ],
};

const sources = [SETUP];
let cells;

beforeAll(async () => {
  const folder = join(scratchFolder(), "my notebooks");
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  cells = await runCells(sources, folder);
  expect(textOf(cells[0])).toBe("");
});

for (const [group, cases] of Object.entries(CASES)) {
  describe(group, () => {
    for (const [title, own, expected] of cases) {
      const last = sources.push(...own) - 1;
      test(title, () =>
        expect(textOf(cells[last]))[expected instanceof RegExp ? "toMatch" : "toEqual"](expected),
      );
    }
  });
}
