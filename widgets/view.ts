import * as L from "leaflet";
import type { GridBox, GridSize } from "../src/display/explore/payload.js";

export const GRID: GridSize = 1073741824;
const GRID_ZOOM = Math.log2(GRID / 256);
const EQUATOR_METRES = 40075016.686;

/** Leaflet's own stops at latitude 85, which would squeeze a canvas that reaches past the top of the world. */
export const WEB_MERCATOR: L.CRS = Object.assign(Object.create(L.CRS.EPSG3857), {
  projection: {
    ...L.Projection.SphericalMercator,
    project: ({ lat, lng }: L.LatLng): L.Point =>
      L.point((lng / 180) * Math.PI, Math.asinh(Math.tan((lat / 180) * Math.PI))).multiplyBy(6378137),
  },
});

/** A window on the grid: pixel = (grid position - left or top) * scale. */
export interface View {
  readonly left: number;
  readonly top: number;
  readonly scale: number;
  readonly width: number;
  readonly height: number;
  readonly zoom: number;
}

export function toLatLng(map: L.Map, x: number, y: number): L.LatLng {
  return map.unproject([x, y], GRID_ZOOM);
}

export function toBounds(map: L.Map, [left, top, right, bottom]: GridBox): L.LatLngBounds {
  return L.latLngBounds(toLatLng(map, left, top), toLatLng(map, right, bottom));
}

/** What the map shows, with `margin` more pixels on each side. */
export function viewOf(map: L.Map, margin = 0): View {
  const zoom = map.getZoom();
  const scale = 2 ** (zoom - GRID_ZOOM);
  const corner = map.getPixelBounds().getTopLeft();
  const size = map.getSize();
  const [left, top] = [(corner.x - margin) / scale, (corner.y - margin) / scale];
  return { left, top, scale, width: size.x + 2 * margin, height: size.y + 2 * margin, zoom };
}

/** The view once for each copy of the world in it, moved so that the copy lies on the grid. */
export function worldCopies(map: L.Map, view: View): View[] {
  if (map.options.crs === L.CRS.Simple) return [view];
  const first = Math.floor(view.left / GRID);
  const last = Math.floor((view.left + view.width / view.scale) / GRID);
  return Array.from({ length: last - first + 1 }, (_, i) => ({
    ...view,
    left: view.left - (first + i) * GRID,
  }));
}

export function boxOf({ left, top, width, height, scale }: View, margin = 0): GridBox {
  const reach = margin / scale;
  return [left - reach, top - reach, left + width / scale + reach, top + height / scale + reach];
}

/** Grid units in a metre, at a height on the grid. */
export function unitsPerMetre(y: number): number {
  return (GRID / EQUATOR_METRES) * Math.cosh(Math.PI * (1 - (2 * y) / GRID));
}
