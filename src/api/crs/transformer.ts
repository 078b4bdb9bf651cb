import { crsLabel } from "../../crs/compare.js";
import { CRS, type CrsInput } from "../../crs/crs.js";
import type { Tally } from "../../crs/plan.js";
import { runPlanInPool } from "../../crs/pooled-plan.js";
import { failedPoints, failureReason, transformBounds } from "../../crs/reproject.js";
import type { Grid } from "../../crs/shifts/grid.js";
import { type Transformation, transformationOf } from "../../crs/transformation.js";
import { describeValue, GeonoteError, listOf, plural } from "../../support/errors.js";
import { INSPECT } from "../../support/mime.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import type { Series } from "../series.js";
import { labelledOf } from "../unwrap.js";
import { type DatumGrid, gridsOf } from "./datum-grid.js";

/** The options of `Transformer.from_crs`. */
export interface TransformerOptions {
  /** May only be true: coordinates are always x, y (longitude, latitude). */
  always_xy?: true;
  /** Datum shift grids from `read_grid`, used wherever they reach. */
  grids?: readonly DatumGrid[];
}

/** The options of `transform`. */
export interface TransformOptions {
  /** "INVERSE" goes from the target to the source. Default: "FORWARD". */
  direction?: "FORWARD" | "INVERSE";
  /** What a point that cannot be projected causes: an error ("raise", the default), or NaN and a warning. */
  errors?: "raise" | "coerce";
}

type Numbers = ArrayLike<number | null> | Series;

function numbersOf(values: unknown, name: string): ArrayLike<number> {
  if (typeof values === "number") return [values];
  if (values instanceof Float64Array) return values;
  const { column } = labelledOf(values, `transform: ${name}, unless it is a number,`);
  return Float64Array.from({ length: column.size }, (_, i) => {
    const value = column.get(i) ?? NaN;
    if (typeof value === "number") return value;
    throw new GeonoteError(`transform: ${name} must hold numbers, but item ${i} is ${describeValue(value)}.`);
  });
}

/** Converts bare coordinates from one CRS to another, and tells how it did so. */
export class Transformer {
  readonly #grids: readonly Grid[];
  readonly #forward: Transformation;
  #latest: [Transformation, Tally | null];

  private constructor(
    /** The CRS that coordinates come from. */
    readonly source_crs: CRS,
    /** The CRS that coordinates go to. */
    readonly target_crs: CRS,
    grids: readonly DatumGrid[] | undefined,
  ) {
    this.#grids = gridsOf(grids, "Transformer.from_crs");
    this.#forward = transformationOf(source_crs, target_crs, "Transformer.from_crs", this.#grids);
    this.#latest = [this.#forward, null];
  }

  /**
   * The transformer between two systems.
   * @example Transformer.from_crs(4326, 32633).transform(15, 0) // [500000, 0]
   */
  static from_crs(crs_from: CrsInput, crs_to: CrsInput, options?: TransformerOptions): Transformer {
    const { always_xy = true, grids } = checkOptions("Transformer.from_crs", options, {
      always_xy: "boolean",
      grids: "any",
    });
    if (!always_xy) {
      throw new GeonoteError(
        "Transformer.from_crs: always_xy cannot be false, since coordinates are always x, y (longitude, latitude). Leave it out.",
      );
    }
    return new Transformer(CRS.from_user_input(crs_from), CRS.from_user_input(crs_to), grids);
  }

  /** The steps in words. The datum shift depends on place: it is the latest `transform`'s, and until then the most widely valid. */
  get description(): string {
    const [transformation, tally] = this.#latest;
    return transformation.describe(transformation.shiftsUsed(tally));
  }

  /** The stated accuracy in metres of the shift in `description`, or of the worst if there are several: 0 within one datum, `null` if unknown. */
  get accuracy(): number | null {
    const [transformation, tally] = this.#latest;
    const worst = Math.max(...transformation.shiftsUsed(tally).map((shift) => shift?.accuracy ?? Infinity));
    return worst === Infinity ? null : worst;
  }

  /** Converts one point to `[x, y]`. Longitude is x. */
  transform(x: number, y: number, options?: TransformOptions): [number, number];
  /** Converts arrays or series of x and y to `[xs, ys]`. Missing values give NaN. */
  transform(x: Numbers, y: Numbers, options?: TransformOptions): [number[], number[]];
  transform(
    x: number | Numbers,
    y: number | Numbers,
    options?: TransformOptions,
  ): [number, number] | [number[], number[]] {
    const { direction, errors } = checkOptions("transform", options, {
      direction: ["FORWARD", "INVERSE"],
      errors: ["raise", "coerce"],
    });
    const [xs, ys] = [numbersOf(x, "x"), numbersOf(y, "y")];
    if (xs.length !== ys.length) {
      throw new GeonoteError(
        `transform: x has ${plural(xs.length, "value")} but y has ${ys.length}. Give one of each for every point.`,
      );
    }
    const input = new Float64Array(xs.length * 2);
    for (let i = 0; i < xs.length; i++) {
      input[2 * i] = xs[i];
      input[2 * i + 1] = ys[i];
    }
    const xy = this.#run(input, direction === "INVERSE", errors === "coerce");
    if (typeof x === "number") return [xy[0], xy[1]];
    const result: [number[], number[]] = [new Array(xs.length), new Array(xs.length)];
    for (let i = 0; i < xy.length; i++) result[i & 1][i >> 1] = xy[i];
    return result;
  }

  /** The box in the target system around a box in the source system, allowing for its sides to curve. */
  transform_bounds(
    left: number,
    bottom: number,
    right: number,
    top: number,
  ): [number, number, number, number] {
    for (const [name, value] of Object.entries({ left, bottom, right, top }))
      checkValue("transform_bounds", name, value, "number");
    const east = right < left && this.source_crs.is_geographic ? right + 360 : right;
    const bounds = transformBounds([left, bottom, east, top], this.source_crs, this.target_crs, {
      call: "transform_bounds",
      grids: this.#grids,
    });
    if (!Number.isNaN(bounds[0])) return bounds;
    throw new GeonoteError(
      `transform_bounds: the box ${failureReason(Float64Array.of(left, bottom), 0, this.source_crs, this.target_crs)}`,
    );
  }

  /** @internal */
  [INSPECT](): string {
    const accuracy = this.accuracy === null ? "unknown" : `${this.accuracy} m`;
    return `<Transformer: ${crsLabel(this.source_crs)} to ${crsLabel(this.target_crs)}>\nDescription: ${this.description}\nAccuracy:    ${accuracy}`;
  }

  #run(input: Float64Array, isInverse: boolean, coerces: boolean): Float64Array {
    const [from, to] = isInverse ? [this.target_crs, this.source_crs] : [this.source_crs, this.target_crs];
    const transformation = isInverse ? transformationOf(from, to, "transform", this.#grids) : this.#forward;
    const { xy, tally } = runPlanInPool(transformation.plan, input, "transform");
    if (tally.failed > 0) {
      const failed = failedPoints(input, xy);
      const where = input.length > 2 ? ` (at ${listOf(failed, 8)})` : "";
      const report = `transform: ${plural(failed.length, "point")}${where} ${failureReason(input, failed[0], from, to)}`;
      if (!coerces) throw new GeonoteError(`${report} Pass { errors: "coerce" } to get NaN instead.`);
      warn(report);
    }
    transformation.warnOfShifts(tally, "transform");
    this.#latest = [transformation, tally];
    return xy;
  }
}
