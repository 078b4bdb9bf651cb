// The only test that needs npm's registry, or a cache that holds the dependencies.
import { execFileSync, execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { packageRoot } from "../../src/support/paths.js";
import { needs, scratchFolder } from "../harness/index.js";
import { cellsOf, exec, jupyterEnvironment, textOf, writeNotebook } from "../kernel/helpers.js";

// What `npm test` tells its children would point them back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);
const npm = (words, cwd, settings) =>
  execSync(`npm ${words}`, { cwd, env: { ...env, ...settings }, encoding: "utf8", stdio: "pipe" });
const git = (cwd, ...args) => execFileSync("git", args, { cwd, encoding: "utf8" });

/** A repository of the working tree's files, so that packing never rebuilds the checkout under other tests. */
function copyOfRepository() {
  const copy = join(scratchFolder(), "geonote");
  for (const file of git(packageRoot, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  )) {
    if (file && existsSync(join(packageRoot, file))) cpSync(join(packageRoot, file), join(copy, file));
  }
  git(copy, "init", "--quiet");
  git(copy, "add", ".");
  git(
    copy,
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--quiet",
    "-m",
    "Copy",
  );
  return copy;
}

/** npm's `--ignore-scripts` would also skip geonote's own build, which a git URL needs. This shell runs only that. */
function shellForOwnScripts() {
  const path = join(scratchFolder(), "shell");
  writeFileSync(path, '#!/bin/sh\n[ "$npm_package_name" != geonote ] || exec sh "$@"\n', { mode: 0o755 });
  return path;
}

const SOURCES = {
  "a tarball"(copy) {
    symlinkSync(join(packageRoot, "node_modules"), join(copy, "node_modules"), "junction");
    const file = npm("pack --silent", copy).trim().split("\n").at(-1);
    rmSync(join(copy, "node_modules"));
    return join(copy, file);
  },
  "a git URL": (copy) => `git+${pathToFileURL(copy)}`,
};

// Each line loads a dependency that is native code or WebAssembly.
const SCRIPT = `import { box, datasets, read } from "geonote";
  const boroughs = (await read(await datasets.get_path("london_boroughs"))).to_crs(27700);
  await boroughs.to_file("my boroughs.gpkg");
  await (await read("my boroughs.gpkg")).to_parquet("my boroughs.parquet");
  const png = Buffer.from(await boroughs.plot().to_png());
  console.log((await read("my boroughs.parquet")).size, png.toString("latin1", 1, 4), box(0, 0, 2, 2).union(box(1, 1, 3, 3)).area);`;
const PRINTED = "33 PNG 7";

describe.each(Object.keys(SOURCES))("installed from %s", (source) => {
  let cwd;
  const geonote = (args, env) =>
    exec(process.execPath, [join(cwd, "node_modules/geonote/dist/kernel/cli.js"), ...args], { cwd, env });

  beforeAll(() => {
    cwd = join(scratchFolder(), "my first project");
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    const settings = { npm_config_script_shell: shellForOwnScripts(), npm_config_prefer_offline: "true" };
    npm(`install --no-audit --no-fund "${SOURCES[source](copyOfRepository())}"`, cwd, settings);
  }, 900_000);

  test("runs a script", async () => {
    writeFileSync(join(cwd, "my script.mjs"), SCRIPT);
    expect(await exec(process.execPath, ["my script.mjs"], { cwd })).toEqual({
      code: 0,
      stdout: `${PRINTED}\n`,
      stderr: "",
    });
  });

  test("copies the course and makes a report", async () => {
    npm('exec --offline --no -- geonote course "my course"', cwd);
    const { code, stderr } = await geonote([
      "report",
      join("my course", "01-introduction.ipynb"),
      "-o",
      "my report.html",
    ]);
    expect([code, stderr]).toEqual([0, ""]);
    expect(readFileSync(join(cwd, "my report.html"), "utf8")).toMatch(
      /Kingston upon Thames[^]*data-geonote-runtime="map"/,
    );
  });

  needs("python")("with Jupyter", () => {
    test("runs a notebook, with types", async () => {
      const env = jupyterEnvironment();
      const path = writeNotebook(
        cwd,
        [SCRIPT.replaceAll("my boroughs", "our boroughs"), "boroughs.bufer(1)"],
        "my notebook.ipynb",
      );
      await geonote(["install"], env);
      const run = await exec("jupyter", ["nbconvert", "--execute", "--allow-errors", "--inplace", path], {
        cwd,
        env,
      });
      expect(run.code, run.stderr).toBe(0);
      expect(cellsOf(path).map(textOf)).toEqual([PRINTED, expect.stringContaining("Did you mean 'buffer'?")]);
    });
  });
});
