import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { type Bounds, POLYGON } from "../../geometry/types.js";
import { lazy } from "../../support/lazy.js";
import { builtFile } from "../../support/paths.js";
import { HALF_WORLD } from "./sheet.js";

/** The coast is drawn for a scale of 1:10 million. Closer in than this zoom it would put data in the sea. */
export const OUTLINES_MAX_ZOOM = 9.5;

const METRES_PER_UNIT = 100;
const COARSEST = HALF_WORLD / 220;
const FINEST = 400;

/** Each ring is its length, negative for a hole, then x, y steps in Web Mercator. */
const coast = lazy(() => {
  const bytes = gunzipSync(readFileSync(builtFile("widgets", "land.bin.gz")));
  return new Int32Array(new Uint8Array(bytes).buffer);
});

/** The land, detailed near the box and ever coarser away from it, which keeps each map's copy small. */
export function landAround([minx, miny, maxx, maxy]: Bounds): GeometryColumn {
  const data = coast();
  const nearest = Math.max(FINEST, Math.max(maxx - minx, maxy - miny) / 450);
  const spacingAt = (x: number, y: number): number => {
    const east = x + 2 * HALF_WORLD;
    const across = Math.min(Math.max(minx - x, x - maxx), Math.max(minx - east, east - maxx));
    return Math.min(COARSEST, Math.max(nearest, Math.max(across, miny - y, y - maxy) / 60));
  };
  const builder = new GeometryBuilder();
  let isOpen = false;
  for (let at = 0; at < data.length;) {
    const length = data[at++];
    const steps = data.subarray(at, (at += 2 * Math.abs(length)));
    if (length > 0 && isOpen) builder.end();
    if (length > 0) isOpen = false;
    const ring = length > 0 || isOpen ? spaced(steps, spacingAt) : [];
    if (ring.length < 8) continue;
    if (!isOpen) builder.begin(POLYGON);
    isOpen = true;
    for (let i = 0; i < ring.length; i += 2) builder.vertex(ring[i], ring[i + 1]);
    builder.vertex(ring[0], ring[1]);
    builder.endRing();
  }
  if (isOpen) builder.end();
  return builder.finish();
}

function spaced(steps: Int32Array, spacingAt: (x: number, y: number) => number): number[] {
  const kept: number[] = [];
  let [x, y, lastX, lastY, spacing] = [0, 0, 0, 0, -1];
  for (let i = 0; i < steps.length; i += 2) {
    x += steps[i] * METRES_PER_UNIT;
    y += steps[i + 1] * METRES_PER_UNIT;
    if (Math.abs(x - lastX) < spacing && Math.abs(y - lastY) < spacing) continue;
    kept.push((lastX = x), (lastY = y));
    spacing = spacingAt(x, y);
  }
  return kept;
}
