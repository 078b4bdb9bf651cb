import { rowBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { takeGeometries } from "../../geometry/rows.js";
import { drawingOrder, kindOf, type Look, type PartKind, sizeAt, type StyledLayer } from "../paint/look.js";
import { type Marker, MARKERS } from "../paint/markers.js";
import { boundsOf, meets, toPixels, type Viewport } from "../paint/viewport.js";
import { thin } from "../thin.js";
import { paintOf, rounded, type Spec } from "./marks.js";

/** A layer as rows for Vega-Lite. */
export interface VectorRows {
  /** Polygons and lines, as GeoJSON in pixels. */
  readonly features: Spec[];
  /** Markers, in the axes' units. */
  readonly points: Spec[];
  readonly vertices: number;
}

type Ring = number[][];

/** How far beyond the view a line or a marker may be and still show, in pixels. */
const MARGIN = 60;

/** What shows of a layer, with no more vertices than make a difference of `tolerance` pixels. */
export function vectorRows(layer: StyledLayer, look: Look, view: Viewport, tolerance: number): VectorRows {
  const boxes = rowBounds(layer.store);
  const near = boundsOf(view, MARGIN);
  const rows = Array.from(drawingOrder(look) ?? layer.store.types.keys()).filter((row) =>
    meets(boxes, 4 * row, near),
  );
  const seen = takeGeometries(layer.store, rows);
  const pixels = thin(seen.with({ xy: toPixels(seen.xy, view) }), tolerance, tolerance >= 0.2 ? 0.1 : 0.02);
  const found = { features: [] as Spec[], points: [] as Spec[], vertices: 0 };

  for (const [i, row] of rows.entries()) {
    const color = layer.indices?.[row] ?? 0;
    const paint = (kind: PartKind): Spec => {
      const { fills, strokes, width } = look[kind];
      const dash = kind === "point" ? [] : look.dash;
      return paintOf(fills[color], { color: strokes[color], width: sizeAt(width, row), dash });
    };
    const polygons: Ring[][] = [];
    const lines: Ring[] = [];
    for (let part = seen.rowOffsets[i]; part < seen.rowOffsets[i + 1]; part++) {
      const [first, end] = [seen.partOffsets[part], seen.partOffsets[part + 1]];
      const kind = kindOf(seen.partType(i, part));
      if (first === end) continue;
      if (kind === "point") {
        const [x, y] = seen.xy.subarray(2 * seen.ringOffsets[first]);
        const size = rounded((2 * sizeAt(look.radius, row)) ** 2);
        if (size > 0 && Number.isFinite(x + y)) found.points.push({ x, y, size, ...paint(kind) });
        continue;
      }
      const rings = Array.from({ length: end - first }, (_, ring) => ringInView(pixels, first + ring, view));
      if (rings[0].length === 0) continue;
      for (const ring of rings) found.vertices += ring.length;
      if (kind === "line") lines.push(rings[0]);
      else
        polygons.push(rings.filter((ring) => ring.length > 0).map((ring, place) => wound(ring, place === 0)));
    }
    const add = (type: string, coordinates: unknown[], kind: PartKind): unknown =>
      coordinates.length > 0 &&
      found.features.push({ type: "Feature", geometry: { type, coordinates }, ...paint(kind) });
    add("MultiPolygon", keptVisible(polygons), "area");
    add("MultiLineString", lines, "line");
  }
  return found;
}

/** A ring without the stretches that wander about beyond one side of the view; empty if all of it does. */
function ringInView({ xy, ringOffsets }: GeometryColumn, ring: number, { width, height }: Viewport): Ring {
  const sides = (at: number): number =>
    (xy[at] < -MARGIN ? 1 : xy[at] > width + MARGIN ? 2 : 0) |
    (xy[at + 1] < -MARGIN ? 4 : xy[at + 1] > height + MARGIN ? 8 : 0);
  const kept: Ring = [];
  const last = 2 * ringOffsets[ring + 1] - 2;
  let common = 15;
  for (let at = 2 * ringOffsets[ring], before = 0; at <= last; at += 2) {
    if (!Number.isFinite(xy[at] + xy[at + 1])) continue;
    common &= sides(at);
    if (at < last && (before & sides(at) & sides(at + 2)) !== 0) continue;
    kept.push([rounded(xy[at]), rounded(xy[at + 1])]);
    before = sides(at);
  }
  return common === 0 ? kept : [];
}

function doubleArea(ring: Ring): number {
  let sum = 0;
  for (let i = 1; i < ring.length; i++) sum += ring[i - 1][0] * ring[i][1] - ring[i][0] * ring[i - 1][1];
  return sum;
}

/** SVG and canvas leave a hole only where it winds against its shell. */
function wound(ring: Ring, isShell: boolean): Ring {
  return doubleArea(ring) > 0 === isShell ? ring : ring.reverse();
}

/** A feature that is smaller than a pixel becomes a speck, so that it does not vanish. */
function keptVisible(polygons: Ring[][]): Ring[][] {
  if (polygons.length === 0) return polygons;
  const [x, y] = polygons[0][0][0];
  const isTiny = polygons.every(([shell]) =>
    shell.every(([u, v]) => Math.abs(u - x) + Math.abs(v - y) < 0.7),
  );
  const square = [-1, 1, 1, -1, -1].map((side, i) => [
    rounded(x + side / 2),
    rounded(y + (i === 2 || i === 3 ? 0.5 : -0.5)),
  ]);
  return isTiny ? [[square]] : polygons;
}

/** The marker as the shape of a Vega-Lite point. */
export function markerShape(marker: Marker): string {
  return marker === "o"
    ? "circle"
    : `M${MARKERS[marker]
        .map(rounded)
        .join(",")
        .replace(/^([^,]+,[^,]+),/, "$1L")}Z`;
}
