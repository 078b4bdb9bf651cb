import { totalBounds } from "../geometry/bounds.js";
import type { GeometryColumn } from "../geometry/column.js";
import { warn } from "../support/warnings.js";
import { crsLabel } from "./compare.js";
import { type CRS, definitionOf } from "./crs.js";
import { type Box, DEGREE } from "./definition.js";
import { frameOf, isComputable, toLonLat } from "./frame.js";
import { boxHolds } from "./shifts/grid.js";

/** Systems are often used somewhat beyond their area: a UTM zone for a whole country, say. */
const MARGIN_DEGREES = 10;
const SAMPLES = 200;

function widened([west, south, east, north]: Box): Box {
  const width = east - west + (east < west ? 360 : 0);
  return [
    west - MARGIN_DEGREES,
    south - MARGIN_DEGREES,
    west + width + MARGIN_DEGREES,
    north + MARGIN_DEGREES,
  ];
}

function doubtAbout(store: GeometryColumn, crs: CRS): string | undefined {
  const definition = definitionOf(crs);
  const bounds = totalBounds(store);
  if (definition.kind === "local" || Number.isNaN(bounds[0])) return undefined;
  const [x, y] = [0, 1].map((axis) => Math.max(-bounds[axis], bounds[axis + 2]));
  const found = `they run from (${bounds.slice(0, 2).map(short).join(", ")}) to (${bounds.slice(2).map(short).join(", ")})`;
  if (definition.kind === "geographic") {
    const degrees = definition.axes[0].unit.factor / DEGREE;
    if (x * degrees <= 360.001 && y * degrees <= 90.001) return undefined;
    const swapped =
      x * degrees <= 90 && y * degrees <= 180
        ? " x must be the longitude and y the latitude: are they swapped?"
        : "";
    return `${found}, but latitudes end at 90 degrees and longitudes at 180.${swapped}`;
  }
  if (x <= 180.001 && y <= 90.001 && Math.max(x, y) > 0 && !store.xy.every(Number.isInteger)) {
    return `${found}, which looks like longitude and latitude (EPSG:4326), but the unit of this CRS is the ${definition.axes[0].unit.name}.`;
  }
  if (!isComputable(definition)) return undefined;
  const count = Math.min(SAMPLES, store.vertexCount);
  const sample = Float64Array.from(
    { length: count * 2 },
    (_, i) => store.xy[2 * Math.floor(((i >> 1) * store.vertexCount) / count) + (i & 1)],
  );
  toLonLat(frameOf(definition), sample);
  const area = crs.area_of_use;
  const box = widened(area?.bounds ?? [-180, -90, 180, 90]);
  for (let i = 0; i < sample.length; i += 2) if (boxHolds(box, sample[i], sample[i + 1])) return undefined;
  return `${found}, which is ${area === null ? "off its map" : `far from its area of use (${area.name.replace(/\.$/, "").slice(0, 80)})`}.`;
}

const short = (value: number): number => Number(value.toPrecision(7));

/** Warns when coordinates cannot belong to the CRS that is being declared for them. */
export function warnIfImplausible(store: GeometryColumn, crs: CRS, call: string): void {
  const doubt = doubtAbout(store, crs);
  if (doubt === undefined) return;
  warn(
    `${call}: the coordinates do not fit ${crsLabel(crs)}: ${doubt} Declaring a CRS moves nothing: ` +
      "declare the one that the coordinates are in, then convert them with to_crs.",
  );
}
