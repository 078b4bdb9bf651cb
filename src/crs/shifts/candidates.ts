import { GeonoteError } from "../../support/errors.js";
import {
  type Box,
  type Datum,
  datumOf,
  DEGREE,
  type Earthbound,
  eccentricitySquared,
  geographicOf,
  WGS84_DATUM,
  WORLD,
} from "../definition.js";
import { sameDatum, sameEllipsoid } from "../equivalence.js";
import { datumById, type ShiftRow, shifts } from "../table.js";
import type { Grid } from "./grid.js";
import type { Figure, Step } from "./steps.js";

/** A way from one datum to another, and where it holds. */
export interface Shift {
  readonly name: string;
  /** In metres; `null` if it is not stated. */
  readonly accuracy: number | null;
  readonly box: Box;
  readonly steps: readonly Step[];
  /** A shift meant for the sea never displaces one for land. */
  readonly offshore?: boolean;
}

const NONE: Shift = { name: "", accuracy: 0, box: WORLD, steps: [] };

const width = (box: Box): number => box[2] - box[0] + (box[2] < box[0] ? 360 : 0);

export function boxArea(box: Box | null): number {
  return box === null ? 0 : width(box) * (Math.sin(box[3] * DEGREE) - Math.sin(box[1] * DEGREE));
}

/** What two boxes share: the larger piece, if they meet on both sides of the globe. */
export function overlap(a: Box, b: Box): Box | null {
  const [south, north] = [Math.max(a[1], b[1]), Math.min(a[3], b[3])];
  const pieces = [-360, 0, 360].map((turn) => [
    Math.max(a[0], b[0] + turn),
    Math.min(a[0] + width(a), b[0] + turn + width(b)),
  ]);
  let [west, east] = pieces.reduce((best, piece) => (piece[1] - piece[0] > best[1] - best[0] ? piece : best));
  if (width(a) >= 360 || width(b) >= 360) [west, , east] = width(a) >= 360 ? b : a;
  else if (east <= west) return null;
  return south >= north
    ? null
    : [west > 180 ? west - 360 : west, south, east > 180 ? east - 360 : east, north];
}

function helmertSteps(values: readonly number[], from: Datum, to: Datum, reversed: boolean): Step[] {
  if (!values.some(Boolean) && sameEllipsoid(from.ellipsoid, to.ellipsoid)) return [];
  const figure = ({ ellipsoid }: Datum): Figure => [ellipsoid.a, eccentricitySquared(ellipsoid)];
  return [{ kind: "helmert", values, from: figure(from), to: figure(to), reversed }];
}

function shiftOfRow([, , name, accuracy, box, , offshore, rows]: ShiftRow): Shift {
  const steps = rows.flatMap(([from, to, kind, values, reversed]): Step[] => {
    if (kind === "offset") return values.some(Boolean) ? [{ kind, values, reversed: reversed === 1 }] : [];
    return helmertSteps(values, datumById(from) as Datum, datumById(to) as Datum, reversed === 1);
  });
  return { name, accuracy, box, steps, offshore: offshore === 1 };
}

function backwards(shift: Shift): Shift {
  const steps = shift.steps.map((step) => ({ ...step, reversed: !step.reversed })).reverse();
  return { ...shift, name: shift.name && `Inverse of ${shift.name}`, steps };
}

/** Each of `firsts` followed by each of `seconds` that holds in the same place. */
function chained(firsts: readonly Shift[], seconds: readonly Shift[]): Shift[] {
  return firsts.flatMap((first) =>
    seconds.flatMap((second) => {
      const box = overlap(first.box, second.box);
      if (box === null) return [];
      const accuracy =
        first.accuracy === null || second.accuracy === null ? null : first.accuracy + second.accuracy;
      const name = [first.name, second.name].filter(Boolean).join(" + ");
      return [
        {
          name,
          accuracy,
          box,
          steps: [...first.steps, ...second.steps],
          offshore: first.offshore || second.offshore,
        },
      ];
    }),
  );
}

/** Finds published shifts. As in PROJ, Esri's are used only for Esri's systems. */
class Catalogue {
  constructor(
    private readonly area: Box,
    private readonly withEsri: boolean,
  ) {}

  private rows(text: string): ShiftRow[] {
    const found = [...shifts.containing(text)].filter(([id]) => this.withEsri || !id.startsWith("ESRI"));
    return found.map(([, row]) => row).filter((row) => overlap(row[4], this.area) !== null);
  }

  private direct(from: string, to: string): Shift[] {
    const rows = [...this.rows(`\t["${from}","${to}"`), ...this.rows(`\t["${to}","${from}"`)];
    const flat = rows.filter((row) => row[5] === 1);
    return (flat.length > 0 ? flat : rows).map((row) =>
      row[0] === from ? shiftOfRow(row) : backwards(shiftOfRow(row)),
    );
  }

  /** Direct shifts or, failing those, pairs that meet at a third datum. */
  published(from: string | undefined, to: string | undefined): Shift[] {
    if (from === undefined || to === undefined) return [];
    if (from === to) return [NONE];
    const direct = this.direct(from, to);
    if (direct.length > 0) return direct;
    const hubs = new Set(
      this.rows(`"${from === WGS84_DATUM ? to : from}"`).flatMap((row) => [row[0], row[1]]),
    );
    return [...hubs].flatMap((hub) =>
      hub === from || hub === to ? [] : chained(this.direct(from, hub), this.direct(hub, to)),
    );
  }

  /** A shift written into a definition comes before the published ones. */
  between(from: Datum, to: Datum): Shift[] {
    if (sameDatum(from, to)) return [NONE];
    const wgs84 = datumById(WGS84_DATUM) as Datum;
    const own = (datum: Datum): Shift => ({
      ...NONE,
      name: `${datum.name} to WGS 84 (as defined in the CRS)`,
      accuracy: null,
      steps: helmertSteps(datum.toWgs84 ?? [], datum, wgs84, false),
    });
    if (from.toWgs84 && from.id !== WGS84_DATUM) return chained([own(from)], this.between(wgs84, to));
    if (to.toWgs84 && to.id !== WGS84_DATUM) return chained(this.between(from, wgs84), [backwards(own(to))]);
    return this.published(from.id, to.id);
  }

  /** The ways that use a grid, which must start or end at one of the two datums. */
  through(grid: Grid, from: Datum, to: Datum): Shift[] {
    const { name, accuracy, patches } = grid;
    const forth = patches.map(({ box }): Shift => ({
      name,
      accuracy,
      box,
      steps: [{ kind: "grid", patches, reversed: false }],
    }));
    const back = forth.map(backwards);
    const isFrom = sameDatum(from, grid.from) || (!sameDatum(to, grid.from) && sameDatum(to, grid.to));
    const [start, end, ways] = isFrom ? [grid.from, grid.to, forth] : [grid.to, grid.from, back];
    const fits = !sameDatum(from, to) && (sameDatum(from, start) || sameDatum(to, end));
    const found = fits ? chained(chained(this.between(from, start), ways), this.between(end, to)) : [];
    if (found.length > 0) return found;
    throw new GeonoteError(
      `The grid "${name}" shifts between the datums "${grid.from.name}" and "${grid.to.name}", which is no help ` +
        `from "${from.name}" to "${to.name}". Leave it out of grids.`,
    );
  }
}

/** The shifts that may be used between two systems. */
export interface Candidates {
  /** Those that use a grid given by the user. They come before all others. */
  readonly gridded: readonly Shift[];
  /** In PROJ's order: widest first. */
  readonly published: readonly Shift[];
  /** Whether the first published shift serves for points that none holds. If not, they are left unshifted. */
  readonly extends: boolean;
}

export function candidateShifts(source: Earthbound, target: Earthbound, grids: readonly Grid[]): Candidates {
  const [from, to] = [datumOf(source), datumOf(target)];
  const [sourceBox, targetBox] = [source.area?.box ?? WORLD, target.area?.box ?? WORLD];
  const area =
    overlap(sourceBox, targetBox) ?? (boxArea(sourceBox) < boxArea(targetBox) ? sourceBox : targetBox);
  const catalogue = new Catalogue(
    area,
    [source, target].some((end) => geographicOf(end).id?.startsWith("ESRI")),
  );
  const covered = (shift: Shift): number => boxArea(overlap(shift.box, area));
  const published = catalogue
    .between(from, to)
    .sort(
      (a, b) =>
        Number(a.accuracy === null) - Number(b.accuracy === null) ||
        Math.round((covered(b) - covered(a)) * 1e9) ||
        (a.accuracy ?? 0) - (b.accuracy ?? 0) ||
        a.steps.length - b.steps.length ||
        a.name.length - b.name.length ||
        (a.name < b.name ? 1 : -1),
    );
  return {
    gridded: grids.flatMap((grid) => catalogue.through(grid, from, to)),
    published,
    extends: published.some((shift) => covered(shift) >= boxArea(area) * (1 - 1e-9)),
  };
}
