import { requireSameCrs } from "../crs/compare.js";
import type { GeometryColumn } from "../geometry/column.js";
import { TYPE_NAMES } from "../geometry/types.js";
import type { Pairs } from "../ops/index/pairs.js";
import { isPolygonal } from "../ops/index/point-locator.js";
import { areas } from "../ops/columnar/measures.js";
import { GeonoteError, plural, quote } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { FloatColumn } from "../table/columns/index.js";
import { numbersOf } from "../table/columns/numbers.js";
import type { Table } from "../table/table.js";
import { withValidPolygons } from "./overlay/cleaning.js";
import { intersectLayers } from "./overlay/intersect.js";

const CALL = "area_interpolate";
/** Layers drawn at different scales never agree exactly, so a smaller loss than this goes unremarked. */
const NOTICEABLE_SHARE = 0.001;

export interface InterpolationPlan {
  /** Columns that are shared out, and columns that are averaged. */
  readonly extensive: readonly string[];
  readonly intensive: readonly string[];
  /** When left out it is false, and what falls outside the target is reported. */
  readonly allocatesTotal?: boolean;
}

/** The target, with the source's columns carried over in proportion to the areas that they share. */
export function interpolateAreas(source: Table, target: Table, plan: InterpolationPlan): Table {
  const crs = requireSameCrs(CALL, source.geometry().crs, target.geometry().crs);
  const names = [...plan.extensive, ...plan.intensive];
  checkNames(names, target);
  const values = names.map((name) => numbersOf(source.column(name), CALL, name));
  if (crs?.is_geographic) {
    warn(
      `${CALL}: the coordinates are degrees, which overstate areas towards the poles. Project both layers with to_crs(...).`,
    );
  }
  const from = polygonsOf(source, "the source");
  const pieces = intersectLayers(from, polygonsOf(target, "the target"));
  const pieceAreas = areas(pieces.store);
  const covered = new Float64Array(source.size);
  pieces.left.forEach((row, i) => (covered[row] += pieceAreas[i]));
  const sourceAreas = areas(from);
  const wholes = plan.allocatesTotal ? covered : sourceAreas;

  return names.reduce((table, name, i) => {
    const missing = values[i].filter(Number.isNaN).length;
    if (missing > 0)
      warn(`${CALL} left out ${plural(missing, "source row")} in which ${quote(name)} is missing.`);
    const isExtensive = i < plan.extensive.length;
    if (isExtensive && plan.allocatesTotal !== false) {
      warnOfLoss(
        name,
        values[i],
        covered.map((area, row) => area / wholes[row] || 0),
        plan.allocatesTotal,
      );
    }
    const carried = carry(values[i], pieces, pieceAreas, target.size, isExtensive ? wholes : null);
    return table.withColumn(name, new FloatColumn(carried));
  }, target);
}

/** Shares of each value if `wholes` are given, or else means by area. NaN where no value reaches. */
function carry(
  values: Float64Array,
  pieces: Pairs,
  pieceAreas: Float64Array,
  size: number,
  wholes: Float64Array | null,
): Float64Array {
  const sums = new Float64Array(size);
  const weights = new Float64Array(size);
  pieceAreas.forEach((area, i) => {
    const row = pieces.left[i];
    if (area === 0 || Number.isNaN(values[row])) return;
    sums[pieces.right[i]] += values[row] * (wholes ? area / wholes[row] : area);
    weights[pieces.right[i]] += area;
  });
  return sums.map((sum, row) => (weights[row] === 0 ? NaN : wholes ? sum : sum / weights[row]));
}

function warnOfLoss(
  name: string,
  values: Float64Array,
  shares: Float64Array,
  allocatesTotal?: boolean,
): void {
  const total = values.reduce((sum, value) => sum + (Math.abs(value) || 0), 0);
  const lost =
    values.reduce((sum, value, row) => sum + (Math.abs(value) || 0) * Math.max(0, 1 - shares[row]), 0) /
    total;
  if (!(lost > NOTICEABLE_SHARE)) return;
  const remedy = allocatesTotal
    ? "It is in source polygons that meet no target."
    : "Pass allocate_total: true to give each source's whole value to the targets that it meets, or false to accept the loss.";
  warn(
    `${CALL}: ${(lost * 100).toFixed(1)}% of ${quote(name)} lies outside the target and was not carried over. ${remedy}`,
  );
}

function checkNames(names: readonly string[], target: Table): void {
  if (names.length === 0) {
    throw new GeonoteError(
      `${CALL}: name the columns to carry over, as in { extensive_variables: ["population"], intensive_variables: ["density"] }.`,
    );
  }
  names.forEach((name, i) => {
    if (names.indexOf(name) < i)
      throw new GeonoteError(`${CALL}: column ${quote(name)} is named twice. Name it once.`);
    if (target.columns.has(name))
      throw new GeonoteError(
        `${CALL}: the target already has a column ${quote(name)}. Rename or drop it first.`,
      );
  });
}

function polygonsOf(table: Table, what: string): GeometryColumn {
  const { store } = table.geometry();
  const row = store.types.findIndex((type, row) => !isPolygonal(type) && !store.isBlank(row));
  if (row < 0) return withValidPolygons(store, `${CALL}: ${what}`);
  throw new GeonoteError(
    `${CALL}: ${what} must hold polygons, but row ${row} is a ${TYPE_NAMES[store.types[row]]}. Filter it by geom_type, or use sjoin.`,
  );
}
