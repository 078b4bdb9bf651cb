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

/** Bundles the map, with Leaflet, into one script that a page can carry. */
export default async function buildWidgets() {
  await build({
    ...inlined,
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
}
