import { createHash } from "node:crypto";
import { mkdir, readFile, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { CRS } from "../../crs/crs.js";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { messageOf } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { cachePath } from "../../support/paths.js";
import type { RgbaImage } from "../paint/surface.js";
import { locatePixels, type MapView, warpImage } from "../paint/warp.js";
import { finiteRange } from "../style/numeric-scales.js";
import type { TileProvider } from "../tile-providers.js";
import { canvasModule } from "./text.js";

const WORLD = 2 * Math.PI * 6_378_137;
const TILE = 256;
/** Tile servers are for viewing: one map asks for no more than a screenful, two at a time. */
const MOST_TILES = 48;
const CONNECTIONS = 2;
const KEEP_MS = 7 * 86_400_000;

/** The provider's tiles as the view sees them. Their lettering is drawn for `viewWidth`, not for the pixels. */
export async function tilePicture(
  provider: TileProvider,
  view: MapView,
  viewWidth: number,
): Promise<RgbaImage> {
  const mercator = CRS.from_epsg(3857);
  const grid = Array.from({ length: 17 * 17 }, (_, i) => [
    ((i % 17) * view.width) / 16,
    (Math.floor(i / 17) * view.height) / 16,
  ]);
  const metres = locatePixels(grid.flat(), view, mercator);
  // Shares of the world's width from its upper left corner.
  const [across, down] = [1, -1].map((sign, axis) =>
    finiteRange(
      metres
        .filter((_, i) => i % 2 === axis)
        .map((value) => Math.max(0, Math.min(1 - 1e-9, 0.5 + (sign * value) / WORLD))),
    ),
  );
  if (!(across[0] < across[1])) throw new Error("the map shows no part of the Earth");
  const wanted = Math.round(Math.log2(viewWidth / TILE / (across[1] - across[0])) + 0.3);
  let zoom = Math.max(0, Math.min(provider.max_zoom ?? 19, wanted));
  const span = (shares: number[]): number[] => {
    const [first, last] = shares.map((share) => Math.floor(share * 2 ** zoom));
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  };
  while (span(across).length * span(down).length > MOST_TILES) zoom--;
  const [columns, rows] = [span(across), span(down)];

  const { createCanvas, loadImage } = canvasModule();
  const context = createCanvas(columns.length * TILE, rows.length * TILE).getContext("2d");
  const waiting = rows.flatMap((y) => columns.map((x) => [x, y]));
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const [x, y] = next;
      const parts: Record<string, unknown> = { z: zoom, x, y, "-y": 2 ** zoom - 1 - y, s: "a", r: "" };
      const url = provider.url.replace(/\{(-?\w)\}/g, (_, name) => String(parts[name]));
      const tile = await cachedTile(url, loadImage).catch((error) => {
        waiting.length = 0;
        throw error;
      });
      context.drawImage(tile, (x - columns[0]) * TILE, (y - rows[0]) * TILE, TILE, TILE);
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, work));

  // Enlarged smoothly first, since warping takes the nearest pixel.
  const factor = Math.max(
    1,
    Math.min(2, Math.floor(Math.sqrt(MOST_TILES / columns.length / rows.length)) + 1),
  );
  const [width, height] = [columns.length * TILE * factor, rows.length * TILE * factor];
  const enlarged = createCanvas(width, height).getContext("2d");
  enlarged.drawImage(context.canvas, 0, 0, width, height);
  const side = WORLD / 2 ** zoom;
  const cell = side / TILE / factor;
  const transform = [cell, 0, columns[0] * side - WORLD / 2, 0, -cell, WORLD / 2 - rows[0] * side] as const;
  return warpImage(enlarged.getImageData(0, 0, width, height), transform, mercator, view);
}

/** A tile from the cache, or from its server. Only what `decode` accepts is kept. */
async function cachedTile<T>(url: string, decode: (bytes: Buffer) => Promise<T>): Promise<T> {
  const path = cachePath("tiles", createHash("sha256").update(url).digest("hex").slice(0, 32));
  const kept = await stat(path).catch(() => null);
  if (kept && Date.now() - kept.mtimeMs < KEEP_MS) return decode(await readFile(path));
  const signal = AbortSignal.any([AbortSignal.timeout(15_000), ...(host.signal ? [host.signal] : [])]);
  const server = new URL(url).host;
  const response = await fetch(url, {
    signal,
    headers: { "User-Agent": "geonote (static maps in notebooks)" },
  }).catch((error) => {
    throw new Error(`${server} did not answer: ${messageOf(error.cause ?? error)}`);
  });
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(`${server} answered with status ${response.status}`);
  const tile = await decode(bytes).catch(() => {
    throw new Error(`${server} sent something that is not a picture`);
  });
  // A cache that cannot be written costs only another download.
  await mkdir(dirname(path), { recursive: true })
    .then(() => writeFileAtomically(path, bytes))
    .catch(() => {});
  return tile;
}
