import type { GeometryColumn } from "../geometry/column.js";
import { GeonoteError, listOf, plural } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { crsLabel } from "./compare.js";
import type { CRS } from "./crs.js";
import { cutColumn, densifyColumn } from "./cut/column.js";
import { stepOf } from "./cut/cutter.js";
import { LON_LAT } from "./frame.js";
import { runPlanInPool } from "./pooled-plan.js";
import { failedPoints, failureReason, pointsInRows, rowsOfVertices } from "./reproject.js";
import type { Grid } from "./shifts/grid.js";
import { transformationOf } from "./transformation.js";
import { GeometryBuilder } from "../geometry/builder.js";

export interface ToCrsSettings {
  readonly cut: boolean;
  readonly densify: boolean | number;
  readonly errors: "raise" | "coerce";
  readonly grids: readonly Grid[];
  /** A row's label, for messages. */
  readonly label: (row: number) => unknown;
}

function withMissing(store: GeometryColumn, rows: readonly number[]): GeometryColumn {
  const builder = new GeometryBuilder(store.size, store.vertexCount);
  const missing = new Set(rows);
  for (let row = 0; row < store.size; row++) {
    if (missing.has(row)) builder.addMissing();
    else builder.addRow(store, row);
  }
  return builder.finish();
}

/** `to_crs`, with all its options. */
export function toCrs(given: GeometryColumn, from: CRS, to: CRS, settings: ToCrsSettings): GeometryColumn {
  const { cut, densify, errors, grids, label } = settings;
  if (!cut && !densify && grids.length === 0 && from.equals(to)) return given;
  const transformation = transformationOf(from, to, "to_crs", grids);
  const { plan } = transformation;
  const store = densify ? densifyColumn(given, densify === true ? stepOf(plan.source) : densify) : given;
  const { xy, tally } = runPlanInPool(cut ? { ...plan, target: LON_LAT } : plan, store.xy, "to_crs");
  let failedRows: number[] = [];
  if (tally.failed > 0) {
    const failed = failedPoints(store.xy, xy);
    failedRows = rowsOfVertices(store, failed);
    const report = `to_crs: ${pointsInRows(failedRows.map(label))} ${failureReason(store.xy, failed[0], from, to)}`;
    const cutting = report.endsWith("can show.") ? "{ cut: true } to keep the parts that it can, or " : "";
    if (errors === "raise")
      throw new GeonoteError(
        `${report} Pass ${cutting}{ errors: "coerce" } to make those geometries missing.`,
      );
    warn(`${report} Those geometries are now missing.`);
  }
  transformation.warnOfShifts(tally, "to_crs");
  const result = cut
    ? cutColumn(store, xy, plan, { longest: 180, keepsLongitudes: false })
    : { store: store.with({ xy }), lost: [] };
  if (result.lost.length > 0 && failedRows.length === 0) {
    warn(
      `to_crs: ${plural(result.lost.length, "row")} (${listOf(result.lost.map(label), 8)}) became empty, being beyond the part of the Earth that ${crsLabel(to)} can show.`,
    );
  }
  return failedRows.length > 0 ? withMissing(result.store, failedRows) : result.store;
}
