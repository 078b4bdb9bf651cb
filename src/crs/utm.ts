import type { GeometryColumn } from "../geometry/column.js";
import { totalBounds, writeBounds } from "../geometry/bounds.js";
import { GeonoteError, quote } from "../support/errors.js";
import { CRS } from "./crs.js";
import { plainName } from "./definition.js";
import { frameOf, toLonLat, wrapped } from "./frame.js";
import { latticeOver } from "./reproject.js";
import { datumById, systemRows } from "./table.js";
import { earthbound } from "./transformation.js";

/** The middle of the data's bounds, in degrees. */
function middleOf(store: GeometryColumn, crs: CRS): [number, number] {
  const xy = latticeOver(totalBounds(store), 20);
  const frame = frameOf(earthbound(crs, "estimate_utm_crs"));
  toLonLat(frame, xy);
  // Counted from the projection's own meridian, data that straddles the antimeridian stays in one piece.
  if (frame.shape !== null)
    for (let i = 0; i < xy.length; i += 2) xy[i] = frame.centre + wrapped(xy[i] - frame.centre);
  const box = new Float64Array(4);
  writeBounds(xy, 0, xy.length / 2, box, 0);
  const isOnEarth = frame.shape !== null || xy.every(Number.isFinite);
  return isOnEarth ? [wrapped((box[0] + box[2]) / 2), (box[1] + box[3]) / 2] : [NaN, NaN];
}

/** The UTM zone at the middle of the data, on the datum of that name. */
export function estimateUtm(store: GeometryColumn, crs: CRS, datumName: string): CRS {
  if (store.vertexCount === 0)
    throw new GeonoteError("estimate_utm_crs: there are no coordinates to choose a zone by.");
  const [lon, lat] = middleOf(store, crs);
  if (Number.isNaN(lon + lat)) {
    throw new GeonoteError(
      "estimate_utm_crs: the coordinates are no place on Earth in their CRS. If that is wrong, correct it with set_crs(crs, { allow_override: true }).",
    );
  }
  if (lat > 84 || lat < -80) {
    throw new GeonoteError(
      `estimate_utm_crs: the data is centred at latitude ${lat.toFixed(1)}, and UTM runs from -80 to 84. Use the polar system EPSG:${lat > 0 ? 5041 : 5042}.`,
    );
  }
  const zone = `UTM zone ${Math.max(1, Math.min(60, Math.ceil((lon + 180) / 6)))}${lat >= 0 ? "N" : "S"}`;
  const wanted = plainName(datumName);
  const found = systemRows(` / ${zone}"`).find(
    ([id, [, datum, name, , deprecated]]) =>
      id.startsWith("EPSG") &&
      !deprecated &&
      [name.split(" / ")[0], datumById(datum)?.name ?? ""].some((known) => plainName(known) === wanted),
  );
  if (found !== undefined) return CRS.from_user_input(found[0]);
  throw new GeonoteError(
    `estimate_utm_crs: the data lies in ${zone}, which EPSG does not define on a datum named ${quote(datumName)}. Leave datum_name out to use WGS 84.`,
  );
}
