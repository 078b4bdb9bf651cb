import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inflateSync } from "node:zlib";
import { box, GeoDataFrame } from "geonote";
import { scratchFolder } from "../../harness/index.js";

export const DISPLAY = Symbol.for("Jupyter.display");

/** Three squares side by side on the equator, each a degree wide, with the middle one centred on (1.5, 0). */
export const squares = (columns = { name: ["west", "middle", "east"], value: [1, 2, 3] }) =>
  new GeoDataFrame(columns, { geometry: [0, 1, 2].map((x) => box(x, -0.5, x + 1, 0.5)), crs: 4326 });

export const htmlOf = (map) => map[DISPLAY]()["text/html"];

export const payloadOf = (map) =>
  JSON.parse(/<script type="application\/json">(.*?)<\/script>/.exec(htmlOf(map))[1]);

export const textsOf = (packed) => JSON.parse(inflateSync(Buffer.from(packed, "base64")).toString());

/** Where Web Mercator puts a position, as a share of the world's width and height from its top left. */
export const mercator = (lon, lat) => [
  (lon + 180) / 360,
  0.5 - Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360)) / (2 * Math.PI),
];

export function fileUrl(html) {
  const path = join(scratchFolder(), "a map.html");
  writeFileSync(path, html);
  return pathToFileURL(path).href;
}

export async function drawn(page, count = 1) {
  await page
    .locator(".geonote-map[data-state=ready] canvas.geonote-data[data-state=painted]")
    .nth(count - 1)
    .waitFor({ state: "attached" });
}

/** The red, green, blue and alpha that the data has at a pixel of the page. */
export function dataAt(page, x, y) {
  return page.locator("canvas.geonote-data").evaluate(
    (canvas, [x, y]) => {
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const [column, row] = [((x - left) * canvas.width) / width, ((y - top) * canvas.height) / height];
      return [...canvas.getContext("2d").getImageData(column, row, 1, 1).data];
    },
    [x, y],
  );
}
