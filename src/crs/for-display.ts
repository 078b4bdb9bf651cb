import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { plural } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { crsLabel } from "./compare.js";
import type { CRS } from "./crs.js";
import { cutColumn } from "./cut/column.js";
import { spansWorld, tornRows } from "./cut/torn.js";
import { LON_LAT } from "./frame.js";
import { runPlan } from "./plan.js";
import { runPlanInPool } from "./pooled-plan.js";
import { failedPoints, failureReason, pointsInRows, rowsOfVertices } from "./reproject.js";
import { transformationOf } from "./transformation.js";

/** A wide edge is more often meant as it is written than as a hop over the antimeridian, unless it is very wide. */
const DISPLAY_STYLE = { longest: 270, keepsLongitudes: true };

/**
 * The same rows, ready to draw in `to`: cut at the antimeridian or the edge of the projection, and densified.
 * A row of which nothing can be shown is left empty.
 */
export function reprojectForDisplay(store: GeometryColumn, from: CRS, to: CRS): GeometryColumn {
  const isVast = spansWorld(store, from);
  if (from.equals(to) && !isVast) return store;
  const moved = moveAndCut(store, from, to);
  const torn = isVast && tornRows(store, transformationOf(from, from, "Drawing").plan, DISPLAY_STYLE.longest);
  if (!torn) return moved;

  const plan = { ...transformationOf(from, to, "Drawing").plan, source: LON_LAT };
  const { xy } = runPlan({ ...plan, target: LON_LAT }, torn.lonLat.xy);
  const mended = cutColumn(torn.lonLat, xy, plan, DISPLAY_STYLE);
  if (from.equals(to)) warnOfLost(mended.lost, to);
  const builder = new GeometryBuilder(store.size, moved.vertexCount);
  for (let row = 0, next = 0; row < store.size; row++) {
    if (row === torn.rows[next]) builder.addRow(mended.store, next++);
    else builder.addRow(moved, row);
  }
  return builder.finish();
}

function moveAndCut(store: GeometryColumn, from: CRS, to: CRS): GeometryColumn {
  const isSame = from.equals(to);
  if (isSame && !to.is_geographic) return store;
  const transformation = transformationOf(from, to, "Drawing");
  const { plan } = transformation;
  const { xy, tally } = runPlanInPool({ ...plan, target: LON_LAT }, store.xy, "Drawing");
  if (isSame && tally.failed > 0) return store;
  transformation.warnOfShifts(tally, "Drawing");
  const cut = cutColumn(store, xy, plan, DISPLAY_STYLE);
  if (tally.failed > 0) {
    const failed = failedPoints(store.xy, xy);
    warn(
      `Left out of the drawing: ${pointsInRows(rowsOfVertices(store, failed))} that ${failureReason(store.xy, failed[0], from, to)}`,
    );
  } else {
    warnOfLost(cut.lost, to);
  }
  return cut.store;
}

function warnOfLost(rows: readonly number[], to: CRS): void {
  if (rows.length === 0) return;
  warn(
    `Left out of the drawing: ${plural(rows.length, "row")} beyond the part of the Earth that ${crsLabel(to)} can show.`,
  );
}
