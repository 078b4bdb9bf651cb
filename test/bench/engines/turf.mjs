// Turf measures and buffers on the sphere and has no index or projections, so few of the planar jobs are open to it.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { readCoordinates } from "./coordinates.mjs";

function ringArea(ring) {
  const [x0, y0] = ring[0];
  return (
    Math.abs(
      ring
        .slice(1)
        .reduce((sum, [x, y], i) => sum + (ring[i][0] - x0) * (y - y0) - (x - x0) * (ring[i][1] - y0), 0),
    ) / 2
  );
}
const total = (items, value) => items.reduce((sum, item) => sum + value(item), 0);
const areas = (features) => [
  features.length,
  total(features, ({ geometry }) => ringArea(geometry.coordinates[0])),
];
const parcelSums = ({ features }) => [
  ...areas(features),
  total(features, ({ properties }) => properties.value),
  total(features, ({ properties }) => properties.name.length),
];

export default function jobs({ data, out, home }) {
  const turf = createRequire(join(home, "node", "index.js"))("@turf/turf");
  const load = (path) => JSON.parse(readFileSync(path, "utf8"));
  const parcels = () => load(join(data, "polygons.geojson"));
  return {
    points_from_xy: {
      setup: () => readCoordinates(data, "city"),
      run: ([x, y]) => Array.from(x, (_, i) => turf.point([x[i], y[i]])),
      answer: (points) => [points.length, total(points, ({ geometry }) => geometry.coordinates[0])],
    },
    convex_hull: {
      setup: parcels,
      run: ({ features }) => features.map((feature) => turf.convex(feature)),
      answer: areas,
    },
    read_geojson: { run: parcels, answer: parcelSums },
    write_geojson: {
      setup: parcels,
      run: (collection) => writeFileSync(join(out, "out.geojson"), JSON.stringify(collection)),
      answer: () => parcelSums(load(join(out, "out.geojson"))),
    },
  };
}
