import { rowToWkt } from "../geometry/codecs/index.js";
import type { GeometryColumn } from "../geometry/column.js";
import { escapeHtml } from "../support/escape.js";
import type { MimeBundle } from "../support/mime.js";
import { lookOf } from "./paint/look.js";
import { thumbnailPng } from "./paint/thumbnail.js";
import { toPixels, type Viewport } from "./paint/viewport.js";
import { rounded } from "./plot/marks.js";
import { finiteBounds } from "./plot/shape-layer.js";
import { compactPath } from "./plot/svg.js";
import { vectorRows } from "./plot/vector.js";

const [WIDEST, TALLEST, MARGIN] = [220, 150, 7];
/** A blue that shows on white and on black. */
const BLUE = "#3b8ed0";
const MOST_VERTICES = 8000;

export const shortWkt = (store: GeometryColumn, row: number): string =>
  `<${rowToWkt(store, row, { precision: 3, maxLength: 78 })}>`;

function viewOf(store: GeometryColumn): Viewport {
  const [minx, miny, maxx, maxy] = finiteBounds(store);
  const unit = Math.max((maxx - minx) / WIDEST, (maxy - miny) / TALLEST) || 1;
  const [width, height] = [maxx - minx, maxy - miny].map((span) =>
    Math.max(30, Math.ceil(span / unit) + 2 * MARGIN),
  );
  const [x, y, dx, dy] = [(minx + maxx) / 2, (miny + maxy) / 2, (width * unit) / 2, (height * unit) / 2];
  return { extent: [x - dx, y - dy, x + dx, y + dy], width, height };
}

/** A small drawing of the one geometry in a column, with its text. An empty geometry has only the text. */
export function sketchBundle(store: GeometryColumn): MimeBundle {
  const text = shortWkt(store, 0);
  const view = viewOf(store);
  if (!view.extent.every(Number.isFinite)) return { "text/plain": text };
  const layer = { store, palette: [BLUE], indices: null, edge: BLUE, fillAlpha: 0.4, lineWidth: 1.2 };
  const look = lookOf(layer, view);
  const rows =
    store.rowOffsets[1] <= 1000 && store.vertexCount < 1e6 ? vectorRows(layer, look, view, 0.2) : null;
  if (rows === null || rows.vertices > MOST_VERTICES) {
    return {
      "text/plain": text,
      "image/png": thumbnailPng([{ ...layer, lineWidth: 0.6 }], view, "#00000000").toString("base64"),
    };
  }
  const shapes = rows.features.map(({ geometry }) => {
    const { type, coordinates } = geometry as { type: string; coordinates: number[][][] & number[][][][] };
    const isArea = type === "MultiPolygon";
    const rings = isArea ? coordinates.flat() : coordinates;
    const path = compactPath(rings.map((ring) => `M${ring.join("L")}${isArea ? "Z" : ""}`).join(""));
    return `<path d="${path}"${isArea ? ' fill-opacity="0.4"' : ' fill="none" stroke-width="2"'}/>`;
  });
  const dots = rows.points.map(({ x, y }) => {
    const [cx, cy] = toPixels([x as number, y as number], view).map(rounded);
    return `<circle cx="${cx}" cy="${cy}" r="${rows.points.length > 50 ? 1.5 : 3.5}"/>`;
  });
  const { width, height } = view;
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" ` +
    `fill="${BLUE}" stroke="${BLUE}" stroke-width="1.2" stroke-linejoin="round" stroke-linecap="round">` +
    `<title>${escapeHtml(text.slice(1, -1))}</title>${shapes.join("")}${dots.join("")}</svg>`;
  return { "text/plain": text, "image/svg+xml": svg };
}
