import { decodePolyline, encodePolyline } from "../../services/polyline.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { LineString } from "../geometry/shapes.js";

/** How a polyline is encoded. */
export interface PolylineOptions {
  /** The number of decimals kept: 5 by default, 6 for "polyline6". */
  precision?: number;
  /** Whether each point also has a height, as OpenRouteService can add. */
  elevation?: boolean;
}

function settingsOf(call: string, options?: PolylineOptions): [precision: number, elevation: boolean] {
  const { precision = 5, elevation = false } = checkOptions(call, options, {
    precision: [0, 1, 2, 3, 4, 5, 6, 7, 8],
    elevation: "boolean",
  });
  return [precision, elevation];
}

/** A line, or a list of `[longitude, latitude]`, in the encoded polyline format of routing services. */
export function encode_polyline(
  line: LineString | readonly (readonly number[])[],
  options?: PolylineOptions,
): string {
  const call = "encode_polyline";
  const [precision, elevation] = settingsOf(call, options);
  const positions = [...new LineString(line).coords];
  const stray = positions.find(([x, y]) => !(Math.abs(x) <= 180 && Math.abs(y) <= 90));
  if (stray)
    throw new GeonoteError(
      `${call}: (${stray.join(", ")}) is not a longitude and a latitude. Call to_crs(4326) first.`,
    );
  if (positions.some((position) => Number.isFinite(position[2]) !== elevation)) {
    throw new GeonoteError(
      elevation
        ? `${call}: the line has no heights. Drop elevation.`
        : `${call}: the line has heights. Add { elevation: true }, or call force_2d() first.`,
    );
  }
  return encodePolyline(positions, precision, elevation);
}

/** The line that an encoded polyline stands for, with longitude as x. A single point is repeated to make a line. */
export function decode_polyline(text: string, options?: PolylineOptions): LineString {
  const call = "decode_polyline";
  checkValue(call, "the polyline", text, "string");
  const positions = decodePolyline(text, ...settingsOf(call, options));
  return new LineString(positions.length === 1 ? [positions[0], positions[0]] : positions);
}
