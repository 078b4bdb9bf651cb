import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { feature } from "topojson-client";

const UNITS_PER_RADIAN = 6378137 / 100;
const LAST_LATITUDE = 85.05;
const radians = (degrees) => (degrees * Math.PI) / 180;

/** The source joins land across the antimeridian, so longitudes are made to run on past 180. */
function unwrapped(ring) {
  const points = [ring[0]];
  for (const [lon, lat] of ring.slice(1))
    points.push([lon - 360 * Math.round((lon - points.at(-1)[0]) / 360), lat]);
  const [first, last] = [points[0][0], points.at(-1)[0]];
  return first === last ? points.slice(1) : [...points, [last, -90], [first, -90]];
}

function encode(ring, isHole, turn, out) {
  out.push(isHole ? -ring.length : ring.length);
  let [lastX, lastY] = [0, 0];
  for (const [lon, lat] of ring) {
    const latitude = radians(Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, lat)));
    const x = Math.round(radians(lon + turn) * UNITS_PER_RADIAN);
    const y = Math.round(Math.asinh(Math.tan(latitude)) * UNITS_PER_RADIAN);
    out.push(x - lastX, y - lastY);
    [lastX, lastY] = [x, y];
  }
}

/** Writes Natural Earth's coast in the form that src/display/explore/outlines.ts reads. */
export default function buildOutlines() {
  const source = createRequire(import.meta.url).resolve("world-atlas/land-10m.json");
  const topology = JSON.parse(readFileSync(source, "utf8"));
  const out = [];
  for (const { geometry } of feature(topology, topology.objects.land).features) {
    for (const polygon of geometry.coordinates) {
      const rings = polygon.map(unwrapped);
      const isPolar = (ring) => ring.at(-1)[1] === -90;
      // Antarctica comes as a ring round the pole with its coast as a hole.
      const drawn = rings.some(isPolar) ? [rings.findLast(isPolar)] : rings;
      const shell = drawn[0].map(([lon]) => lon);
      const [west, east] = [Math.min, Math.max].map((pick) => shell.reduce((a, b) => pick(a, b)));
      for (const turn of [-360, 0, 360].filter((turn) => west + turn < 180 && east + turn > -180)) {
        for (const [i, ring] of drawn.entries()) {
          const home = 360 * Math.round(((west + east) / 2 - ring[0][0]) / 360);
          encode(ring, i > 0, turn + (i > 0 ? home : 0), out);
        }
      }
    }
  }
  mkdirSync("dist/widgets", { recursive: true });
  writeFileSync("dist/widgets/land.bin.gz", gzipSync(Int32Array.from(out), { level: 4 }));
}
