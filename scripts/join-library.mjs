import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { transformSync } from "esbuild";
import { build } from "rolldown";

const FOLDER = "dist/src";
const nameOf = (path) => relative(FOLDER, path).replaceAll(sep, "/");

/** The kernel imports these too, and must see the same state and classes. */
const isShared = (path) => /^(support|display\/output)\//.test(nameOf(path));

const keepPlaces = {
  name: "keep-places",
  resolveId(source, importer) {
    if (importer === undefined) return null;
    if (!source.startsWith(".")) return { id: source, external: true };
    const path = resolve(importer, "..", source);
    return isShared(path) ? { id: `./${nameOf(path)}`, external: true } : path;
  },
  // A module finds its data files, and a worker finds the module, by where it was compiled to.
  load(path) {
    const source = readFileSync(path, "utf8");
    if (!source.includes("import.meta.url")) return source;
    const { code } = transformSync(source, { define: { "import.meta.url": "moduleUrl" } });
    return `const moduleUrl = new URL(${JSON.stringify(nameOf(path))}, import.meta.url).href;\n${code}`;
  },
};

/** Joins the compiled modules behind `index.js` into a few files, which Node loads several times as fast. */
export async function joinLibrary() {
  for (const file of readdirSync(FOLDER)) if (file.startsWith("part-")) rmSync(join(FOLDER, file));
  await build({
    input: resolve(FOLDER, "index.js"),
    platform: "node",
    plugins: [keepPlaces],
    makeAbsoluteExternalsRelative: false,
    preserveEntrySignatures: "strict",
    treeshake: false,
    checks: { ineffectiveDynamicImport: false },
    output: { dir: FOLDER, chunkFileNames: "part-[hash].js", keepNames: true, minify: false },
  });
}
