import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { builtFile } from "../../src/support/paths.js";
import { needs, python, scratchFolder } from "../harness/index.js";
import {
  cellsOf,
  code,
  exec,
  geonote,
  jupyterEnvironment,
  markdown,
  runCells,
  textOf,
  writeNotebook,
} from "./helpers.js";

test.each([
  [["repot"], 'Did you mean "report"?'],
  [["run"], "needs a notebook"],
  [["run", "my", "notebook.ipynb"], "A path with spaces needs quotes"],
  [["run", "absent.ipynb"], "there is no such file"],
  [["run", "data.json"], "is not a Jupyter notebook"],
  [["run", "python.ipynb"], "is written in python"],
  [["run", "a.ipynb", "-o"], "needs a value after -o"],
  [["report", "a.ipynb", "--noinput"], 'Did you mean "--no-input"?'],
  [["report", "python.ipynb", "-o", "python.ipynb"], "would spoil a notebook"],
  [["install", "--user", "--prefix", "x"], "only one of"],
  [["lab", "absent"], "There is no folder or notebook"],
  [["lab"], "https://www.python.org/downloads/"],
])("geonote %j, on a machine without Python, explains itself", async (args, advice) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "data.json"), "null");
  writeFileSync(
    join(cwd, "python.ipynb"),
    '{ "nbformat": 4, "cells": [], "metadata": { "kernelspec": { "language": "python" } } }',
  );
  const { code, stderr } = await geonote(args, { cwd, env: { PATH: cwd } });
  expect(code).toBe(1);
  expect(stderr).toContain(advice);
  expect(stderr).not.toMatch(/^ +at /m);
});

test("run stops at a failing cell, names it and writes nothing", async () => {
  const cwd = scratchFolder();
  writeNotebook(cwd, [
    markdown("# Title"),
    code("throw new Error('expected')", "raises-exception"),
    code("not code at all", "skip-execution"),
    "setInterval(() => {}, 10);\nthrow new Error('broken')",
  ]);
  const { code: exit, stderr } = await geonote(["run", "notebook.ipynb", "-o", "out.ipynb"], {
    cwd,
    env: { PATH: cwd },
  });
  expect(exit).toBe(1);
  expect(stderr).toMatch(/failed in code cell \[2\] \(cell 4 of 4\)[^]*Error: broken\n +Cell \[2\], line 2/);
  expect(existsSync(join(cwd, "out.ipynb"))).toBe(false);
});

test("report leaves out the code on request, and keeps the earlier page when a cell fails", async () => {
  const cwd = scratchFolder();
  const page = () => readFileSync(join(cwd, "notebook.html"), "utf8");
  writeNotebook(cwd, ["const unseen = 6; unseen * 7"]);
  await geonote(["report", "notebook.ipynb", "--no-input", "--title", "Answer"], { cwd });
  const first = page();
  expect(first).toMatch(/<title>Answer<[^]*\n42<\/pre>/);
  expect(first).not.toContain("unseen");
  writeNotebook(cwd, ["throw new Error('broken')"]);
  const { code, stderr } = await geonote(["report", "notebook.ipynb"], { cwd });
  expect([code, stderr, page()]).toEqual([1, expect.stringContaining("code cell [1]"), first]);
});

test("lab installs a JupyterLab of its own once, and says so", async () => {
  const cwd = scratchFolder();
  // A stand-in for Python that prints what it is asked, and makes an environment by copying itself.
  const script = `#!${process.execPath}
    const [flag, ...args] = process.argv.slice(2);
    if (flag === "-m") console.log("python:", args.join(" "));
    if (args[0] === "venv") require("fs").cpSync(__filename, args[1] + "/bin/python");`;
  writeFileSync(join(cwd, "python3"), script, { mode: 0o755 });
  const lab = () => geonote(["lab"], { cwd, env: { PATH: cwd, GEONOTE_CACHE_DIR: join(cwd, "cache") } });
  expect((await lab()).stdout).toMatch(
    /being installed in .*cache.jupyter\n[^]*python: venv .*\npython: pip install .*jupyterlab>=4,<5\npython: jupyterlab /,
  );
  expect((await lab()).stdout).toMatch(/^python: jupyterlab .*default_kernel_name=geonote/);
});

test("install writes a kernel that needs nothing on the path", async () => {
  const prefix = join(scratchFolder(), "with space");
  await geonote(["install", "--prefix", prefix]);
  const { argv } = JSON.parse(
    readFileSync(join(prefix, "share/jupyter/kernels/geonote/kernel.json"), "utf8"),
  );
  expect(argv[0]).toBe(process.execPath);
  expect(existsSync(argv.at(-2))).toBe(true);
});

test("course copies the lessons and overwrites nothing", async () => {
  const folder = join(scratchFolder(), "my course");
  const lesson = join(folder, "01-introduction.ipynb");
  await geonote(["course", folder]);
  expect(cellsOf(lesson).length).toBeGreaterThan(10);
  writeFileSync(lesson, "my answers");
  expect((await geonote(["course", folder])).stdout).toMatch(/^Copied 0 lessons/);
  expect(readFileSync(lesson, "utf8")).toBe("my answers");
});

test("outside a notebook, display prints and input reads the terminal", async () => {
  const script = `import { display, input, Markdown } from ${JSON.stringify(pathToFileURL(builtFile("src", "index.js")))};
    display(new Markdown(await input("a? ") + await input("b? ")));`;
  expect(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      input: "1\n2\n",
      encoding: "utf8",
    }),
  ).toBe("a? b? 12\n");
});

needs("python")("with Jupyter", () => {
  test("install --sys-prefix uses the active environment", async () => {
    const folder = join(scratchFolder(), "env");
    await exec("python", ["-m", "venv", "--without-pip", folder], { env: jupyterEnvironment() });
    await geonote(["install", "--sys-prefix"], {
      env: { PATH: join(folder, process.platform === "win32" ? "Scripts" : "bin") },
    });
    expect(existsSync(join(folder, "share/jupyter/kernels/geonote/kernel.json"))).toBe(true);
  });

  test("run writes a valid notebook, with figures at their intended size", async () => {
    const folder = scratchFolder();
    const cells = await runCells(
      [
        'import { box, display, GeoSeries } from "geonote"; console.log(1); display(2); 3',
        `const squares = Array.from({ length: 20_000 }, (_, i) => box(i % 200, i / 200, (i % 200) + 0.5, i / 200 + 0.5));
        new GeoSeries(squares).plot()`,
        "throw 1",
      ],
      folder,
    );
    expect(textOf(cells[0])).toBe("1\n2\n3");
    const [{ data, metadata }] = cells[1].outputs;
    // A heavy figure is drawn at twice the screen's resolution.
    expect(metadata["image/png"].width).toBe(
      Math.round(Buffer.from(data["image/png"], "base64").readUInt32BE(16) / 2),
    );
    const validate = "import json, nbformat\nnbformat.validate(json.load(open(data)))\nresult = True";
    expect(python(validate, join(folder, "notebook.ipynb"))).toBe(true);
  });
});
