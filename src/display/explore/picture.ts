import type { GeometryColumn } from "../../geometry/column.js";
import { kindOf, type StyledLayer } from "../paint/look.js";
import { paintLayers } from "../paint/painter.js";
import { encodePng } from "../paint/png.js";
import type { RgbaImage } from "../paint/surface.js";
import type { Viewport } from "../paint/viewport.js";
import { warpImage } from "../paint/warp.js";
import { isInvisible } from "../style/color.js";
import type { ImageLayer } from "./image-layer.js";
import type { MapModel } from "./map-model.js";
import { OUTLINES_MAX_ZOOM } from "./outlines.js";
import { LEGEND_WIDTH, withLegends } from "./picture-legend.js";
import { HALF_WORLD, type Sheet, GRID } from "./sheet.js";
import type { VectorLayer } from "./vector-layer.js";

const USUAL_WIDTH = 800;
const PADDING = 16;
const ONE_POINT_ZOOM = 15;

/** The map as it opens, without tiles or controls: for print, and for viewers that run no scripts. */
export function mapPicture(map: MapModel, sheet: Sheet, land: GeometryColumn | null): Buffer {
  const legends = map.layers.flatMap(({ show, legend }) => (show && legend) || []);
  const { viewport, zoom } = openingView(map, sheet, legends.length > 0 ? LEGEND_WIDTH : 0);
  const showsLand = land !== null && zoom <= OUTLINES_MAX_ZOOM;
  const layers: (StyledLayer | RgbaImage)[] = [
    ...(showsLand
      ? [{ store: land, palette: ["#f7f6f2"], indices: null, edge: "#b4c0c8", lineWidth: 0.75 }]
      : []),
    ...map.layers
      .filter((layer) => layer.show)
      .map((layer) => (layer.kind === "image" ? imageIn(layer, viewport) : styled(layer, viewport))),
  ];
  const crosses = !map.planar && viewport.extent[2] > HALF_WORLD && map.view[2] > HALF_WORLD;
  const copies = crosses
    ? layers.flatMap((layer): typeof layers => ("store" in layer ? [layer, movedEast(layer)] : [layer]))
    : layers;
  const picture = paintLayers(copies, viewport, 1, showsLand ? "#dde7ee" : "#f3f3f0");
  return encodePng(legends.length > 0 ? withLegends(picture, legends) : picture);
}

function openingView(
  { settings, view }: MapModel,
  sheet: Sheet,
  taken: number,
): { viewport: Viewport; zoom: number } {
  const asked = settings.width.endsWith("px") ? parseInt(settings.width) : USUAL_WIDTH;
  const width = Math.max(100, Math.min(2000, asked) - taken);
  const height = Math.min(2000, Math.ceil(settings.height));
  const atZoomZero = GRID / sheet.scale / 256;
  const fitting = Math.max(
    (view[2] - view[0]) / Math.max(1, width - 2 * PADDING),
    (view[3] - view[1]) / Math.max(1, height - 2 * PADDING),
  );
  const zoom =
    settings.zoom ?? (fitting > 0 ? Math.min(19, Math.log2(atZoomZero / fitting)) : ONE_POINT_ZOOM);
  const [x, y] = [(view[0] + view[2]) / 2, (view[1] + view[3]) / 2];
  const [dx, dy] = [width, height].map((pixels) => (pixels * atZoomZero) / 2 ** (zoom + 1));
  return { viewport: { extent: [x - dx, y - dy, x + dx, y + dy], width, height }, zoom };
}

function styled({ store, styles, styleIndices, marker }: VectorLayer, viewport: Viewport): StyledLayer {
  const areLines = store.size > 0 && kindOf(store.partType(0, 0)) === "line";
  const metresPerPixel = (viewport.extent[2] - viewport.extent[0]) / viewport.width;
  const perRow = (sizeOf: (style: (typeof styles)[number], row: number) => number): Float64Array =>
    Float64Array.from(styleIndices, (index, row) => sizeOf(styles[index], row));
  const stretch = (row: number): number =>
    Math.cosh((Math.PI * store.xy[2 * store.firstVertex(row) + 1]) / HALF_WORLD);
  return {
    store,
    palette: styles.map((style) => (areLines ? style.line : style.fill)),
    indices: styleIndices,
    // With thousands of rows the painter's own outlines, which thin out, keep the colours visible.
    ...(store.size > 3000 && !styles.some(({ fill }) => isInvisible(fill))
      ? {}
      : {
          edge: styles.map((style) => style.edge),
          lineWidth: perRow((style) => (areLines ? style.lineWidth : style.edgeWidth)),
        }),
    radius: perRow(({ radius }, row) => {
      if (marker === "circle") return Math.max(1, (radius * stretch(row)) / metresPerPixel);
      return marker === "marker" ? 7 : radius;
    }),
  };
}

function movedEast(layer: StyledLayer): StyledLayer {
  const xy = layer.store.xy.map((value, i) => (i % 2 === 0 ? value + 2 * HALF_WORLD : value));
  return { ...layer, store: layer.store.with({ xy }) };
}

function imageIn(
  { image, bounds: [minx, miny, maxx, maxy], opacity }: ImageLayer,
  viewport: Viewport,
): RgbaImage {
  const transform = [(maxx - minx) / image.width, 0, minx, 0, (miny - maxy) / image.height, maxy] as const;
  const seen = warpImage(image, transform, null, { ...viewport, crs: null });
  for (let i = 3; i < seen.data.length; i += 4) seen.data[i] *= opacity;
  return seen;
}
