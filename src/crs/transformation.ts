import { GeonoteError, plural } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { crsLabel } from "./compare.js";
import { type CRS, definitionOf } from "./crs.js";
import { datumOf, DEGREE, type Earthbound } from "./definition.js";
import { frameOf } from "./frame.js";
import { allShifts, type Plan, type Tally } from "./plan.js";
import { methodNamed } from "./methods.js";
import { candidateShifts, type Shift } from "./shifts/candidates.js";
import type { Grid } from "./shifts/grid.js";
import { applySteps } from "./shifts/steps.js";

/** The definition of a CRS that is tied to the Earth. */
export function earthbound(crs: CRS, call: string): Earthbound {
  const definition = definitionOf(crs);
  if (definition.kind !== "local") return definition;
  throw new GeonoteError(
    `${call}: ${crsLabel(crs)} is a local system with no tie to the Earth, so it cannot be reprojected. ` +
      "If you know the real CRS, declare it with set_crs(crs, { allow_override: true }).",
  );
}

/** About how many metres a shift moves the corner of its own area. */
function reach({ box, steps }: Shift): number {
  const point = Float64Array.of(box[0], box[1]);
  applySteps(steps, point);
  return (
    111e3 *
    Math.hypot((((point[0] - box[0] + 540) % 360) - 180) * Math.cos(box[1] * DEGREE), point[1] - box[1])
  );
}

/** Datums that lie this close wherever they were compared are not worth a warning elsewhere. */
const NEGLIGIBLE_METRES = 5;
const BELGIAN_CONIC = 9803;

/** The way from one CRS to another, and what there is to say about it. */
export class Transformation {
  readonly plan: Plan;
  readonly source: Earthbound;
  readonly target: Earthbound;

  constructor(from: CRS, to: CRS, call: string, grids: readonly Grid[] = []) {
    this.source = earthbound(from, call);
    this.target = earthbound(to, call);
    this.plan = {
      source: frameOf(this.source),
      target: frameOf(this.target),
      shifts: candidateShifts(this.source, this.target, grids),
    };
  }

  /** Warns of the points that went without a proper datum shift, and of a result that PROJ would not give. */
  warnOfShifts({ used, outside }: Tally, call: string): void {
    const belgian = [this.source, this.target].find(
      (end) => end.kind === "projected" && methodNamed(end.conversion.method)?.code === BELGIAN_CONIC,
    );
    if (belgian !== undefined) {
      warn(
        `${call}: "${belgian.name}" is computed as EPSG defines it, with a rotation that PROJ leaves out, so ` +
          "GeoPandas and QGIS put the same coordinates about 750 m away. In EPSG:31370, its modern form, all agree.",
      );
    }
    const { gridded, published, extends: isExtended } = this.plan.shifts;
    const [from, to] = [datumOf(this.source), datumOf(this.target)];
    const between = `from the datum "${from.name}" to "${to.name}"`;
    const offGrid = used.slice(gridded.length).reduce((sum, count) => sum + count, 0);
    if (gridded.length > 0 && offGrid > 0) {
      warn(
        `${call}: the grids do not cover ${plural(offGrid, "point")}, for which a less accurate shift ${between} was used.`,
      );
    }
    if (
      outside === 0 ||
      (published.length > 0 && published.every((shift) => reach(shift) < NEGLIGIBLE_METRES))
    )
      return;
    if (published.length === 0 && gridded.length === 0) {
      const fix =
        from.id && to.id
          ? "If there is a grid for it, pass { grids: [await read_grid(path)] }."
          : "Use an EPSG code, or add +datum or +towgs84 to a PROJ string.";
      warn(
        `${call}: no shift is known ${between}, so none was applied. If the datums differ, positions may be off by hundreds of metres. ${fix}`,
      );
    } else {
      const action = isExtended
        ? `"${published[0].name}" was used beyond its area`
        : "none was applied there";
      warn(
        `${call}: no shift ${between} is known for the place of ${plural(outside, "point")}, so ${action}. ` +
          "Those positions may be off by hundreds of metres. Check that the data lies in the area_of_use of both systems.",
      );
    }
  }

  /** The shifts that a run used, commonest first, or the one for most of the area. `null` stands for no shift. */
  shiftsUsed(tally: Tally | null): (Shift | null)[] {
    const { published, extends: isExtended } = this.plan.shifts;
    const shifts = allShifts(this.plan.shifts);
    const counted = shifts.map((shift, i): [Shift | null, number] => [shift, tally?.used[i] ?? 0]);
    counted.push([isExtended ? { ...published[0], accuracy: null } : null, tally?.outside ?? 0]);
    const used = counted.filter(([, count]) => count > 0).sort((a, b) => b[1] - a[1]);
    return used.length > 0 ? used.map(([shift]) => shift) : [shifts[0] ?? null];
  }

  describe(shifts: readonly (Shift | null)[]): string {
    const projection = (end: Earthbound): string => {
      if (end.kind !== "projected") return "";
      return end.conversion.name === "unknown" ? end.conversion.method : end.conversion.name;
    };
    const names = new Set(shifts.map((shift) => shift?.name ?? "No datum shift (none is known)"));
    const [inverse, forward] = [projection(this.source), projection(this.target)];
    return (
      [inverse && `Inverse of ${inverse}`, [...names].join(" or "), forward].filter(Boolean).join(" + ") ||
      "No change of datum or projection"
    );
  }
}

const remembered = new WeakMap<CRS, WeakMap<CRS, Transformation>>();

export function transformationOf(
  from: CRS,
  to: CRS,
  call: string,
  grids: readonly Grid[] = [],
): Transformation {
  if (grids.length > 0) return new Transformation(from, to, call, grids);
  const byTarget = remembered.get(from) ?? new WeakMap<CRS, Transformation>();
  remembered.set(from, byTarget);
  if (!byTarget.has(to)) byTarget.set(to, new Transformation(from, to, call));
  return byTarget.get(to) as Transformation;
}
