import { Globe } from "../analysis/geodesic/globe.js";
import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { LINE_STRING } from "../geometry/types.js";
import { GeonoteError, plural } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { type Grid, toCells } from "./grid.js";
import { inCrsOf, type Shapes } from "./placement.js";
import { globeRuler, PLANE, Route, type Ruler, type Station } from "./routes.js";
import { warnOfMercator } from "./terrain.js";

/** Geometries made at distances along lines, in the lines' CRS. */
export interface Transects {
  /** The line that each belongs to. */
  readonly rows: Int32Array;
  readonly distances: Float64Array;
  readonly store: GeometryColumn;
}

const MOST_STATIONS = 10_000_000;

/** Lines, measured in the units of their CRS, or in metres on the ellipsoid if asked or if that is in degrees. */
export class Survey {
  private readonly globe: Globe | null;
  private readonly ruler: Ruler;
  private readonly routes: Route[];

  constructor(
    private readonly call: string,
    private readonly lines: Shapes,
    geodesic: boolean | undefined,
  ) {
    this.globe = (geodesic ?? lines.crs?.is_geographic) ? new Globe(call, lines.crs) : null;
    if (geodesic === undefined)
      warnOfMercator(call, lines.crs, "Pass { geodesic: true } for metres on the ground.");
    this.ruler = this.globe ? globeRuler(this.globe) : PLANE;
    const store = this.globe?.toDegrees(lines.store) ?? lines.store;
    this.routes = Array.from({ length: store.size }, (_, row) => new Route(call, store, row, this.ruler));
    const broken = this.routes.filter(({ hasGaps }) => hasGaps).length;
    if (broken > 0) {
      warn(
        `${call}: the parts of ${plural(broken, "line")} do not join into one, so distance runs on from each piece to the next. To measure them apart, use explode() first.`,
      );
    }
  }

  /** A line across each route, from its left to its right, at every multiple of `spacing`. */
  sections(spacing: number, width: number): Transects {
    return this.atStations(spacing, false, (builder, { x, y, heading }) => {
      builder.begin(LINE_STRING);
      for (const side of [-1, 1]) {
        const end = this.ruler.travel(x, y, heading + (side * Math.PI) / 2, width / 2);
        builder.vertex(end.x, end.y);
      }
      builder.end();
    });
  }

  /** A point at every multiple of `step`, and at the end of each route. */
  points(step: number): Transects {
    return this.atStations(step, true, (builder, { x, y }) => builder.addPoint(x, y));
  }

  /** The length of line that crosses one cell of the grid, on average. */
  cellLength(grid: Grid): number {
    const { store, crs } = this.lines;
    const cells = toCells(grid.transform, inCrsOf(this.call, grid, { store, crs, isLayer: false }).xy);
    let crossed = 0;
    for (let ring = 0; ring + 1 < store.ringOffsets.length; ring++)
      for (let at = store.ringOffsets[ring] + 1; at < store.ringOffsets[ring + 1]; at++)
        crossed += PLANE.measure(cells, at - 1, at)[0] || 0;
    return crossed > 0 ? Number((this.totalLength() / crossed).toPrecision(6)) : Number.MAX_VALUE;
  }

  private totalLength(): number {
    return this.routes.reduce((sum, { length }) => sum + length, 0);
  }

  private atStations(
    step: number,
    withEnd: boolean,
    add: (builder: GeometryBuilder, station: Station) => void,
  ): Transects {
    if (!(this.totalLength() / step < MOST_STATIONS)) {
      throw new GeonoteError(
        `${this.call}: lines of length ${this.totalLength()} make over ten million rows at one every ${step}. Space them wider, and check the units.`,
      );
    }
    const builder = new GeometryBuilder();
    const [rows, all]: number[][] = [[], []];
    for (const [row, route] of this.routes.entries()) {
      if (route.length === 0) continue;
      const steps = route.length / step;
      const distances = Array.from({ length: Math.floor(steps + 1e-9) + 1 }, (_, i) => i * step);
      if (withEnd && (distances.length === 1 || steps - (distances.length - 1) > 1e-9))
        distances.push(route.length);
      for (const [i, station] of route.stations(distances).entries()) {
        add(builder, station);
        rows.push(row);
        all.push(distances[i]);
      }
    }
    const store = builder.finish();
    return {
      rows: Int32Array.from(rows),
      distances: Float64Array.from(all),
      store: this.globe?.fromDegrees(store) ?? store,
    };
  }
}
