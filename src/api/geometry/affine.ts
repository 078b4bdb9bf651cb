import { GeometryMaker } from "../../geometry/construct.js";
import { POINT } from "../../geometry/types.js";
import {
  affine,
  type Matrix,
  type Origin,
  planarMatrix,
  rotation,
  shear,
} from "../../ops/columnar/affine.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { leadingOptions, numbersOf } from "./arguments.js";
import { perRow, type Results } from "./results.js";
import type { Position } from "./shapes.js";

export interface OriginOptions {
  /** What stays put: "center" (of each geometry's bounds, the default), "centroid", or a point. */
  origin?: "center" | "centroid" | Position;
}

export interface AngleOptions extends OriginOptions {
  /** Whether angles are in radians rather than degrees. */
  use_radians?: boolean;
}

export interface TranslateOptions {
  xoff?: number;
  yoff?: number;
  zoff?: number;
}

export interface ScaleOptions extends OriginOptions {
  xfact?: number;
  yfact?: number;
  zfact?: number;
}

export interface SkewOptions extends AngleOptions {
  xs?: number;
  ys?: number;
}

const ANGLE_RULES = { origin: "any", use_radians: "boolean" } as const;

/** Moving, turning and stretching. */
export abstract class AffineMethods<R extends Results> {
  /**
   * Maps x to `a x + b y + xoff` and y to `d x + e y + yoff`, given `[a, b, d, e, xoff, yoff]`. In three
   * dimensions, give `[a, b, c, d, e, f, g, h, i, xoff, yoff, zoff]`.
   */
  affine_transform(matrix: ArrayLike<number>): R["geometry"] {
    const m = [...numbersOf(matrix, "affine_transform: matrix")];
    if (m.length !== 6 && m.length !== 12) {
      throw new GeonoteError(
        `affine_transform: the matrix has ${plural(m.length, "number")}, but needs 6, or 12 in three dimensions.`,
      );
    }
    return moved(
      this,
      "affine_transform",
      m.length === 12 ? m : planarMatrix(m[0], m[1], m[2], m[3], m[4], m[5]),
    );
  }

  /** Shifts by `xoff`, `yoff` and `zoff`, given in order or by name. */
  translate(
    xoff?: number | TranslateOptions,
    yoff?: number | TranslateOptions,
    zoff?: number | TranslateOptions,
  ): R["geometry"] {
    const given = leadingOptions<TranslateOptions>("translate", [xoff, yoff, zoff], 3, {
      xoff: "number",
      yoff: "number",
      zoff: "number",
    });
    return moved(this, "translate", [
      1,
      0,
      0,
      0,
      1,
      0,
      0,
      0,
      1,
      given.xoff ?? 0,
      given.yoff ?? 0,
      given.zoff ?? 0,
    ]);
  }

  /** Turns anticlockwise by `angle` degrees. */
  rotate(angle: number, options?: AngleOptions): R["geometry"] {
    const { origin, use_radians } = checkOptions("rotate", options, ANGLE_RULES);
    checkValue("rotate", "angle", angle, "number");
    return moved(this, "rotate", rotation(radians(angle, use_radians)), originOf("rotate", origin));
  }

  /** Stretches by `xfact`, `yfact` and `zfact`, given in order or by name. A negative factor mirrors. */
  scale(
    xfact?: number | ScaleOptions,
    yfact?: number | ScaleOptions,
    zfact?: number | ScaleOptions,
    options?: OriginOptions,
  ): R["geometry"] {
    const rules = { xfact: "number", yfact: "number", zfact: "number", origin: "any" } as const;
    const given = leadingOptions<ScaleOptions>("scale", [xfact, yfact, zfact, options], 3, rules);
    const matrix = [given.xfact ?? 1, 0, 0, 0, given.yfact ?? 1, 0, 0, 0, given.zfact ?? 1, 0, 0, 0];
    return moved(this, "scale", matrix, originOf("scale", given.origin));
  }

  /** Shears by `xs` degrees along x and `ys` degrees along y, given in order or by name. */
  skew(xs?: number | SkewOptions, ys?: number | SkewOptions, options?: AngleOptions): R["geometry"] {
    const given = leadingOptions<SkewOptions>("skew", [xs, ys, options], 2, {
      xs: "number",
      ys: "number",
      ...ANGLE_RULES,
    });
    const matrix = shear(
      radians(given.xs ?? 0, given.use_radians),
      radians(given.ys ?? 0, given.use_radians),
    );
    return moved(this, "skew", matrix, originOf("skew", given.origin));
  }
}

function moved<T>(owner: unknown, call: string, matrix: Matrix, origin?: Origin): T {
  if (!matrix.every(Number.isFinite))
    throw new GeonoteError(`${call}: every number must be finite, and none missing.`);
  return perRow(owner, call, (store) => affine(store, matrix, origin));
}

function radians(angle: number, already = false): number {
  return already ? angle : (angle * Math.PI) / 180;
}

function originOf(call: string, origin: OriginOptions["origin"]): Origin {
  if (origin == null) return "center";
  if (typeof origin === "string") {
    checkValue(call, "origin", origin, ["center", "centroid"]);
    return origin;
  }
  const { xy, z } = new GeometryMaker(`${call}: origin`).add(POINT, origin).finish();
  if (xy.length === 0)
    throw new GeonoteError(`${call}: origin is empty. Give a point, "center" or "centroid".`);
  return [xy[0], xy[1], z?.[0] ?? 0];
}
