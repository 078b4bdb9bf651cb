import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { concatGeometries, takeGeometries } from "../../geometry/rows.js";
import { COLLECTION, LINE_STRING, POINT, POLYGON } from "../../geometry/types.js";
import { groupStarts, orderOf } from "../../ops/index/pairs.js";
import { buffer } from "../../ops/buffer.js";
import { combinePairs, unionGroups } from "../../ops/set-operations.js";
import { type RowNumbers, valueAt } from "../../ops/per-row.js";
import { IntList, range } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { type Globe, RADIANS, wrapDegrees } from "./globe.js";
import { layOnMap } from "./seam.js";

// A geometry is cut into patches small enough to be flat on an equidistant map centred on each. They are buffered
// there, carried back and merged.

/** Within this many metres of its centre, such a map stretches no distance by more than 1 in 10,000. */
const PATCH_RADIUS = 150_000;
const LONGEST_EDGE = 50_000;
/** A patch must stay within a hemisphere, or its inside could not be told from its outside. */
const LARGEST_DISTANCE = 9_500_000;
const MOST_HALVINGS = 14;

type LonLat = { readonly lon: number; readonly lat: number };

/** Everything within the given metres of each row, in the globe's CRS. */
export function geodesicBuffer(
  globe: Globe,
  store: GeometryColumn,
  distances: RowNumbers,
  quadSegs: number,
): GeometryColumn {
  const lonLat = globe.toDegrees(store);
  const patches = new Patches(globe, lonLat);
  const outlines = new GeometryBuilder();
  // Each outline belongs to a row (an even number), or is cut out of one (the odd number after it).
  const owners = new IntList();
  const isSkipped = (row: number): boolean => lonLat.isMissing(row) || Number.isNaN(valueAt(distances, row));
  for (let row = 0; row < lonLat.size; row++) {
    if (isSkipped(row) || lonLat.isBlank(row)) continue;
    const distance = valueAt(distances, row);
    if (Math.abs(distance) > LARGEST_DISTANCE) {
      throw new GeonoteError(
        `${globe.call}: the distance for row ${row} is ${distance} metres, and the most is 9,500,000, nearly a quarter of the way round the Earth.`,
      );
    }
    if (patches.addWhole(row, distance)) continue;
    if (distance !== 0) patches.addRuns(row, distance);
    for (let part = lonLat.rowOffsets[row]; part < lonLat.rowOffsets[row + 1]; part++) {
      if (lonLat.partType(row, part) !== POLYGON) continue;
      traceInterior(globe, outlines, lonLat, part, distance);
      owners.push(row * 2);
    }
  }
  patches.traceBuffers(outlines, owners, quadSegs);

  const pieces = layOnMap(globe, outlines.finish());
  const keys = owners.finish();
  const starts = groupStarts(keys, lonLat.size * 2);
  const order = orderOf(keys, lonLat.size * 2);
  const blanks = new GeometryBuilder();
  blanks.addEmpty(POLYGON);
  const merged: GeometryColumn[] = [pieces, blanks.finish()];
  const unionOf = (key: number): GeometryColumn =>
    unionGroups(
      pieces,
      order.subarray(starts[key], starts[key + 1]),
      Int32Array.of(0, starts[key + 1] - starts[key]),
    );
  const rows = range(0, lonLat.size).map((row) => {
    const [added, removed] = [row * 2, row * 2 + 1].map((key) => starts[key + 1] - starts[key]);
    if (added === 0) return isSkipped(row) ? -1 : pieces.size;
    if (added === 1 && removed === 0) return order[starts[row * 2]];
    const only = { left: Int32Array.of(0), right: Int32Array.of(0) };
    const whole = unionOf(row * 2);
    merged.push(removed === 0 ? whole : combinePairs("difference", whole, unionOf(row * 2 + 1), only));
    return pieces.size + merged.length - 2;
  });
  return takeGeometries(concatGeometries(merged), rows);
}

/** Shapes in metres, each on the equidistant map of its own centre. */
class Patches {
  private readonly shapes = new GeometryBuilder();
  private readonly patches: { centre: LonLat; owner: number; distance: number }[] = [];

  constructor(
    private readonly globe: Globe,
    private readonly lonLat: GeometryColumn,
  ) {}

  /** Adds the row as one patch, if it is small enough. */
  addWhole(row: number, distance: number): boolean {
    const { globe, lonLat, shapes } = this;
    const { rowOffsets, partOffsets, xy } = lonLat;
    const first = lonLat.firstVertex(row);
    for (let vertex = first + 1; vertex < lonLat.firstVertex(row + 1); vertex++) {
      if (globe.distance(xy, first, xy, vertex) > PATCH_RADIUS) return false;
    }
    const centre = placeOf(xy, first);
    const type = lonLat.types[row];
    const isSimple = rowOffsets[row + 1] - rowOffsets[row] === 1 && type !== COLLECTION;
    if (!isSimple) shapes.begin(COLLECTION);
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      shapes.begin(lonLat.partType(row, part));
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
        for (const place of this.stepsAlong(ring, distance)) this.addVertex(centre, place);
        shapes.endRing();
      }
      shapes.end();
    }
    if (!isSimple) shapes.end();
    this.patches.push({ centre, owner: row * 2, distance });
    return true;
  }

  /** Adds the row's points, lines and rings in short runs. With a negative distance they eat into its polygons. */
  addRuns(row: number, distance: number): void {
    const { rowOffsets, partOffsets } = this.lonLat;
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      if (distance < 0 && this.lonLat.partType(row, part) !== POLYGON) continue;
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
        const places = this.stepsAlong(ring, distance);
        let at = 0;
        do {
          const centre = places[at];
          this.shapes.begin(places.length === 1 ? POINT : LINE_STRING);
          let reach = this.addVertex(centre, centre);
          while (at + 1 < places.length && reach < PATCH_RADIUS - LONGEST_EDGE)
            reach = this.addVertex(centre, places[++at]);
          this.shapes.end();
          this.patches.push({
            centre,
            owner: row * 2 + (distance < 0 ? 1 : 0),
            distance: Math.abs(distance),
          });
        } while (at + 1 < places.length);
      }
    }
  }

  /** Buffers the patches, and adds each polygon of the results to `outlines`, in degrees. */
  traceBuffers(outlines: GeometryBuilder, owners: IntList, quadSegs: number): void {
    const distances = Float64Array.from(this.patches, ({ distance }) => distance);
    const buffers = buffer(this.shapes.finish(), distances, { quadSegs });
    const { rowOffsets, partOffsets, xy } = buffers;
    this.patches.forEach(({ centre, owner, distance }, patch) => {
      const along = (from: number, share: number): LonLat => {
        const [x, y] = [from * 2, from * 2 + 1].map((at) =>
          share === 0 ? xy[at] : xy[at] + (xy[at + 2] - xy[at]) * share,
        );
        return this.globe.travel(centre.lon, centre.lat, Math.atan2(x, y) / RADIANS, Math.hypot(x, y));
      };
      for (let part = rowOffsets[patch]; part < rowOffsets[patch + 1]; part++) {
        if (partOffsets[part] === partOffsets[part + 1]) continue;
        tracePolygon(this.globe, outlines, buffers, part, along, distance);
        owners.push(owner);
      }
    });
  }

  /** Returns the vertex's distance from the centre. */
  private addVertex(centre: LonLat, { lon, lat }: LonLat): number {
    const { distance, azimuth } = this.globe.course(centre.lon, centre.lat, Float64Array.of(lon, lat), 0);
    this.shapes.vertex(distance * Math.sin(azimuth * RADIANS), distance * Math.cos(azimuth * RADIANS));
    return distance;
  }

  /** A ring's vertices, with enough between them that its edges are straight on a patch's map. */
  private stepsAlong(ring: number, distance: number): LonLat[] {
    const { globe } = this;
    const { ringOffsets, xy } = this.lonLat;
    const step = Math.min(
      LONGEST_EDGE,
      globe.majorRadius * Math.sqrt((12 * toleranceFor(distance)) / PATCH_RADIUS),
    );
    const places = [placeOf(xy, ringOffsets[ring])];
    for (let to = ringOffsets[ring] + 1; to < ringOffsets[ring + 1]; to++) {
      const { lon, lat } = placeOf(xy, to - 1);
      const edge = globe.course(lon, lat, xy, to);
      const count = Math.ceil(edge.distance / step);
      for (let i = 1; i < count; i++)
        places.push(globe.travel(lon, lat, edge.azimuth, (edge.distance * i) / count));
      places.push(placeOf(xy, to));
    }
    return places;
  }
}

function placeOf(xy: Float64Array, vertex: number): LonLat {
  return { lon: xy[vertex * 2], lat: xy[vertex * 2 + 1] };
}

/** How many metres an outline may stray between its vertices. */
function toleranceFor(distance: number): number {
  return Math.max(Math.abs(distance) / 1000, 0.001);
}

function traceInterior(
  globe: Globe,
  outlines: GeometryBuilder,
  lonLat: GeometryColumn,
  part: number,
  distance: number,
): void {
  const along = (from: number, share: number): LonLat => {
    const start = placeOf(lonLat.xy, from);
    if (share === 0) return start;
    const edge = globe.course(start.lon, start.lat, lonLat.xy, from + 1);
    return globe.travel(start.lon, start.lat, edge.azimuth, edge.distance * share);
  };
  tracePolygon(globe, outlines, lonLat, part, along, distance || 1000);
}

/** Copies a polygon through `along`, adding vertices until straight edges in degrees follow the true ones. */
function tracePolygon(
  globe: Globe,
  outlines: GeometryBuilder,
  { partOffsets, ringOffsets }: GeometryColumn,
  part: number,
  along: (from: number, share: number) => LonLat,
  distance: number,
): void {
  const tolerance = toleranceFor(distance);
  const addBetween = (
    from: number,
    a: LonLat,
    b: LonLat,
    low: number,
    high: number,
    halvings: number,
  ): void => {
    const turn = Math.abs(wrapDegrees(b.lon - a.lon)) * RADIANS;
    const widest = Math.cos(Math.min(Math.abs(a.lat), Math.abs(b.lat)) * RADIANS);
    const angle = Math.hypot((b.lat - a.lat) * RADIANS, turn * widest);
    // An edge that is straight in degrees still bends in a projection, though less.
    const stray = (angle * globe.majorRadius * Math.max(turn, angle / 2)) / 4;
    if (stray <= tolerance || halvings === MOST_HALVINGS) return;
    const share = (low + high) / 2;
    const middle = along(from, share);
    addBetween(from, a, middle, low, share, halvings + 1);
    outlines.vertex(middle.lon, middle.lat);
    addBetween(from, middle, b, share, high, halvings + 1);
  };
  outlines.begin(POLYGON);
  for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
    let start = along(ringOffsets[ring], 0);
    outlines.vertex(start.lon, start.lat);
    for (let to = ringOffsets[ring] + 1; to < ringOffsets[ring + 1]; to++) {
      const end = along(to, 0);
      addBetween(to - 1, start, end, 0, 1, 0);
      outlines.vertex(end.lon, end.lat);
      start = end;
    }
    outlines.endRing();
  }
  outlines.end();
}
