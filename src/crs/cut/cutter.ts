import { type Frame, fromLonLat, LON_LAT, wrapped } from "../frame.js";
import { type Plan, runPlan } from "../plan.js";
import { clipPath, clipRings, holdsProbe, polygonsOf } from "./clip.js";
import { densified, encloses, mapped, movedTo, type Path, shifted, xRange } from "./paths.js";
import { Cap, type Rectangle, regionsOf, WHOLE_WORLD } from "./regions.js";
import { planarPolygon, turnsOf, unrolled, winding } from "./unroll.js";

/** The longest edge, in degrees, that is left to be drawn straight. */
export const STEP_DEGREES = 1;
const STEP_METRES = 50_000;

/** The same step in a system's own units. */
export function stepOf({ shape, units }: Frame): number {
  return (shape === null ? STEP_DEGREES : STEP_METRES) / Math.abs(units[0]);
}

/** A box in longitude and latitude means what it says, however wide it is. */
function isBox(path: Path): boolean {
  return (
    path.length === 5 &&
    path.every((vertex, i) => i === 0 || vertex[0] === path[i - 1][0] || vertex[1] === path[i - 1][1])
  );
}

/** Reprojects one point, line or polygon at a time, into the pieces that the target can show. */
export class Cutter {
  readonly regions: (Rectangle | Cap)[];
  private readonly located: Plan;

  /** In longitude and latitude, an edge wider than `longest` degrees is taken to cross the antimeridian. */
  constructor(
    private readonly plan: Plan,
    private readonly longest: number,
  ) {
    this.regions = regionsOf(plan.target);
    this.located = { ...plan, target: LON_LAT };
  }

  covers(lon: number, lat: number): boolean {
    for (const region of this.regions) if (region.covers(lon, lat)) return true;
    return false;
  }

  /** The path unrolled, in degrees from the target's central meridian. */
  private locate(path: Path, isRing: boolean): Path {
    const { source, target } = this.plan;
    const isAngular = source.shape === null;
    let followed = path;
    if (isAngular && source.units[0] === 1 && !(isRing && isBox(path)))
      followed = unrolled(path, this.longest, isRing);
    // Between two geographic systems edges stay straight, and need only be short enough to unroll again.
    const step = isAngular && target.shape === null ? 170 / Math.abs(source.units[0]) : stepOf(source);
    let located = mapped(densified(followed, step), (xy) => runPlan(this.located, xy).xy);
    const [first, last] = [located[0], located[located.length - 1]];
    if (first === undefined) return located;
    if (isRing && (first[1] !== last[1] || (first[0] - last[0]) % 360 !== 0)) located = [...located, first];
    const whole = shifted(unrolled(located, 180, isRing), -target.centre);
    return isRing && winding(whole) === 0 ? [...whole.slice(0, -1), whole[0]] : whole;
  }

  private project(path: Path, region: Rectangle | Cap): Path {
    const { target } = this.plan;
    const smooth =
      target.shape === null || region instanceof Cap ? path : densified(path, STEP_DEGREES * 1.001);
    return mapped(smooth, (xy) => {
      fromLonLat({ ...target, centre: 0 }, xy);
      return xy;
    });
  }

  points(path: Path): Path[][] {
    const shown = this.locate(path, false).map((vertex) => movedTo(vertex, wrapped(vertex[0])));
    return shown
      .filter(([lon, lat]) => this.covers(lon, lat))
      .map((vertex) => [this.project([vertex], WHOLE_WORLD)]);
  }

  line(path: Path): Path[][] {
    const located = this.locate(path, false);
    if (located.length < 2) return [];
    return this.regions.flatMap((region) => {
      const copies =
        region instanceof Cap
          ? [densified(located, STEP_DEGREES)]
          : turnsOf(located).map((turn) => shifted(located, turn));
      return copies.flatMap((copy) => clipPath(copy, region)).map((run) => [this.project(run, region)]);
    });
  }

  /** Which pole a shell holds, if the source's own map shows that. */
  private poleInside(shell: Path): number | undefined {
    if (this.plan.source.shape === null) return undefined;
    return [1, -1].find((side) => {
      const pole = Float64Array.of(0, side * 90);
      fromLonLat(this.plan.source, pole);
      return encloses([shell], pole[0], pole[1]);
    });
  }

  polygon(rings: readonly Path[]): Path[][] {
    const all = rings.map((ring) => this.locate(ring, true));
    if (all[0].length < 4) return [];
    const located = all.filter((ring) => ring.length >= 4);
    const isWound = winding(located[0]) !== 0;
    const planar = planarPolygon(located, isWound ? this.poleInside(rings[0]) : undefined);
    const turns = isWound ? [0] : turnsOf(planar[0]);
    return this.regions.flatMap((region) => {
      const polygons =
        region instanceof Cap
          ? inCap(region, located, planar, turns)
          : turns.flatMap((turn) => polygonsOf(inRectangle(region, planar, turn), region));
      return polygons.map((polygon) => polygon.map((ring) => closed(this.project(ring, region))));
    });
  }
}

const closed = (ring: Path): Path => (ring.length === 0 ? ring : [...ring.slice(0, -1), ring[0]]);

function inRectangle(region: Rectangle, planar: readonly Path[], turn: number): Path[] {
  const rings = planar.map((ring) => shifted(ring, turn));
  return clipRings(rings, region, () => holdsProbe(rings, region, [0]));
}

function inCap(
  cap: Cap,
  located: readonly Path[],
  planar: readonly Path[],
  turns: readonly number[],
): Path[][] {
  const isAround = holdsProbe(
    planar,
    cap,
    turns.map((turn) => -turn),
  );
  const isInside = located.every((ring) => ring.every(([lon, lat]) => cap.covers(lon, lat)));
  if (isInside && !isAround) return [located.map((ring) => densified(ring, STEP_DEGREES * 1.001))];
  let rings = winding(located[0]) === 0 ? planar : inRectangle(WHOLE_WORLD, planar, 0);
  const [west, east] = xRange(rings.flat());
  // The two sides of a seam are drawn apart, so that they meet the cap's edge in a definite order.
  const apart = (x: number): number =>
    east - west < 359.99 ? x : Math.max(west + 1e-6, Math.min(east - 1e-6, x));
  rings = rings.map((ring) =>
    densified(ring, STEP_DEGREES * 1.001).map((vertex) => movedTo(vertex, apart(vertex[0]))),
  );
  return polygonsOf(
    clipRings(rings, cap, () => isAround),
    cap,
  );
}
