import { crsLabel } from "../../crs/compare.js";
import { CRS, type CrsInput, crsOrNull } from "../../crs/crs.js";
import { warnIfImplausible } from "../../crs/plausibility.js";
import { toCrs } from "../../crs/to-crs.js";
import { estimateUtm } from "../../crs/utm.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue, isPlainObject } from "../../support/options.js";
import { GeoColumn } from "../../table/columns/index.js";
import { FrameBase, TABLE, wrapFrame, wrapSeries } from "../internal.js";
import { geometriesOf } from "../unwrap.js";
import { type DatumGrid, gridsOf } from "./datum-grid.js";

/** The options of `set_crs`. */
export interface SetCrsOptions {
  /** An EPSG code, in place of the first argument. */
  epsg?: number;
  /** Whether to replace a different CRS that is already declared. Default: false. */
  allow_override?: boolean;
}

/** The options of `to_crs`. */
export interface ToCrsOptions {
  /** An EPSG code, in place of the first argument. */
  epsg?: number;
  /** Whether to split shapes at the antimeridian and trim them at the edge of the projection, densifying as needed. Default: false. */
  cut?: boolean;
  /** The longest edge to leave straight, in the units of the present CRS; `true` is 1 degree or 50 km. Default: false. */
  densify?: boolean | number;
  /** What a point that cannot be projected causes: an error ("raise", the default), or a missing geometry and a warning. */
  errors?: "raise" | "coerce";
  /** Datum shift grids from `read_grid`, used wherever they reach. */
  grids?: readonly DatumGrid[];
}

/** The options of `estimate_utm_crs`. */
export interface EstimateUtmOptions {
  /** The datum, such as "NAD83" or "ETRS89". Default: "WGS 84". */
  datum_name?: string;
}

function withGeometry<T>(owner: T, column: GeoColumn): T {
  const { name, index } = geometriesOf(owner, "geometry");
  if (owner instanceof FrameBase) return wrapFrame(owner[TABLE].withColumn(name as string, column)) as T;
  return wrapSeries({ name, index, column }) as T;
}

/** Tells `(crs, options)` from `({ epsg, ...options })`. */
function splitArguments<T extends { epsg?: number }>(
  call: string,
  first: unknown,
  options: T | undefined,
): [CrsInput | null, T | undefined] {
  if (options === undefined && isPlainObject(first) && "epsg" in first)
    return splitArguments(call, undefined, first as T);
  if (options?.epsg == null) {
    if (first === undefined) throw new GeonoteError(`${call} needs a CRS, as in ${call}("EPSG:4326").`);
    return [first as CrsInput | null, options];
  }
  if (first != null)
    throw new GeonoteError(`${call} was given both a CRS and the option epsg. Give one of them.`);
  return [options.epsg, options];
}

function declaredCrs({ crs }: GeoColumn, call: string): CRS {
  if (crs !== null) return crs;
  throw new GeonoteError(
    `${call}: the geometries have no CRS, so there is no telling where they are. Declare the one that they are ` +
      'in first, as in set_crs("EPSG:4326") for longitude and latitude.',
  );
}

export abstract class CrsMethods {
  /** The coordinate reference system of the geometries, or `null` if none is declared. */
  get crs(): CRS | null {
    return geometriesOf(this, "crs").column.crs;
  }

  /**
   * Declares which CRS the coordinates are already in, without moving them; `to_crs` converts them. It warns if
   * they cannot belong to that system. `null` removes the CRS.
   * @example points.set_crs("EPSG:4326")
   */
  set_crs(crs: CrsInput | SetCrsOptions | null, options?: SetCrsOptions): this {
    const [input, rest] = splitArguments("set_crs", crs, options);
    const { allow_override } = checkOptions("set_crs", rest, { epsg: "integer", allow_override: "boolean" });
    const { store, crs: present } = geometriesOf(this, "set_crs").column;
    const declared = crsOrNull(input);
    if (present !== null && !allow_override && !present.equals(declared)) {
      throw new GeonoteError(
        `set_crs: the geometries are already declared to be in ${crsLabel(present)}. ` +
          (declared === null ? "" : `To convert them to ${crsLabel(declared)}, use to_crs. `) +
          "If the declared CRS is wrong, pass { allow_override: true }.",
      );
    }
    if (declared !== null) warnIfImplausible(store, declared, "set_crs");
    return withGeometry(this, new GeoColumn(store, declared));
  }

  /**
   * Converts the coordinates to another CRS, vertex by vertex. Z and M stay as they are, and so do a frame's
   * other geometry columns.
   * @example world.to_crs("+proj=robin +lon_0=150", { cut: true })
   */
  to_crs(crs: CrsInput | ToCrsOptions | null, options?: ToCrsOptions): this {
    const [input, rest] = splitArguments("to_crs", crs, options);
    const rules = {
      epsg: "integer",
      cut: "boolean",
      densify: "any",
      errors: ["raise", "coerce"],
      grids: "any",
    } as const;
    const { cut = false, densify, errors = "raise", grids } = checkOptions("to_crs", rest, rules);
    if (densify != null && typeof densify !== "boolean") checkValue("to_crs", "densify", densify, "positive");
    if (input === null)
      throw new GeonoteError(
        "to_crs: the CRS to convert to is null. If it is another layer's, declare that layer's CRS first with set_crs.",
      );
    const { column, index } = geometriesOf(this, "to_crs");
    const to = CRS.from_user_input(input);
    const settings = {
      cut,
      densify: densify ?? false,
      errors,
      grids: gridsOf(grids, "to_crs"),
      label: (row: number) => index.label(row),
    };
    return withGeometry(
      this,
      new GeoColumn(toCrs(column.store, declaredCrs(column, "to_crs"), to, settings), to),
    );
  }

  /**
   * The UTM zone at the middle of the bounds: a CRS in metres, good for measuring across a city or a region.
   * @example gdf.to_crs(gdf.estimate_utm_crs()).area
   */
  estimate_utm_crs(options?: EstimateUtmOptions): CRS {
    const { datum_name = "WGS 84" } = checkOptions("estimate_utm_crs", options, { datum_name: "string" });
    const { column } = geometriesOf(this, "estimate_utm_crs");
    return estimateUtm(column.store, declaredCrs(column, "estimate_utm_crs"), datum_name);
  }
}
