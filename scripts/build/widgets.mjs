import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const inlined = { bundle: true, minify: true, target: "es2022", logLevel: "warning" };

/** Gives a style sheet as text, with its pictures inlined, for a shadow root. */
const cssAsText = {
  name: "css-as-text",
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const options = { entryPoints: [path], loader: { ".png": "dataurl" }, external: ["#*"], write: false };
      return { contents: (await build({ ...inlined, ...options })).outputFiles[0].text, loader: "text" };
    });
  },
};

/** The licence of each package that went into a bundle. */
function licencesOf({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  return [...new Set(folders)]
    .map((folder) => {
      const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
      return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(join(folder, file), "utf8")}`;
    })
    .join("\n\n");
}

/** Bundles the map, with Leaflet, into one script that a page can carry. */
export default async function buildWidgets() {
  const { metafile } = await build({
    ...inlined,
    metafile: true,
    entryPoints: ["widgets/index.ts"],
    outfile: "dist/widgets/map.js",
    format: "iife",
    globalName: "widget",
    // The ES module sets no global and ignores RequireJS, which exported notebooks load.
    alias: {
      leaflet: "leaflet/dist/leaflet-src.esm.js",
      "leaflet/dist/leaflet.css": "leaflet/dist/leaflet.css",
    },
    plugins: [cssAsText],
  });
  writeFileSync("dist/widgets/LICENSES.txt", licencesOf(metafile));
}
