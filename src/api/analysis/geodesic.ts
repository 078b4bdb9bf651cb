import { geodesicBuffer } from "../../analysis/geodesic/buffer.js";
import { Globe } from "../../analysis/geodesic/globe.js";
import { geodesicAreas, geodesicDistances, geodesicLengths } from "../../analysis/geodesic/measures.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { FloatColumn, GeoColumn } from "../../table/columns/index.js";
import type { Labelled } from "../../table/table.js";
import type { GeoSeries } from "../geo-series.js";
import { type PerRow, perRowNumbers } from "../geometry/arguments.js";
import type { Geometry } from "../geometry/index.js";
import { pairUp } from "../geometry/pairing.js";
import { LABELLED, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { type Geometries } from "./arguments.js";

/** Measures in metres on the ellipsoid of the CRS, whatever its units. An edge is the shortest way between its ends. */
export class GeodesicMeasures {
  /** @internal */
  readonly [LABELLED]: Labelled<GeoColumn>;

  /** @internal */
  constructor(data: Labelled<GeoColumn>) {
    this[LABELLED] = data;
  }

  /** The area of each geometry in square metres. */
  get area(): Series {
    return measured(this[LABELLED], "geodesic.area", geodesicAreas);
  }

  /** The length of each line, or the perimeter of each polygon with its holes, in metres. */
  get length(): Series {
    return measured(this[LABELLED], "geodesic.length", geodesicLengths);
  }

  /**
   * Metres from each geometry to one other, or to the row of `other` with the same label, at their closest.
   * With `align: false`, rows are paired by position.
   * @example airports.geodesic.distance(new Point(-0.46, 51.47)).div(1000)
   */
  distance(other: Geometry | Geometries, options?: { align?: boolean }): Series {
    const call = "geodesic.distance";
    const { align } = checkOptions(call, options, { align: "boolean" });
    const { left, right, pairs, index, crs } = pairUp(call, wrapSeries(this[LABELLED]), other, align);
    const distances = geodesicDistances(new Globe(call, crs), left, right, pairs);
    return wrapSeries({ name: null, column: new FloatColumn(distances), index });
  }

  /**
   * Everything within a number of metres of each geometry, in the same CRS. A negative distance shrinks polygons.
   * `quad_segs` is the least number of edges in a quarter circle, 16 by default.
   * @example cities.geodesic.buffer(50_000)
   */
  buffer(metres: PerRow, options?: { quad_segs?: number }): GeoSeries {
    const call = "geodesic.buffer";
    const { quad_segs: quadSegs = 16 } = checkOptions(call, options, { quad_segs: "integer" });
    checkValue(call, "quad_segs", quadSegs, "positive");
    const { column, index } = this[LABELLED];
    const store = geodesicBuffer(
      new Globe(call, column.crs),
      column.store,
      perRowNumbers(metres, { index, single: false }, `${call}: the distance`),
      quadSegs,
    );
    return wrapSeries({ name: null, column: new GeoColumn(store, column.crs), index });
  }
}

function measured(
  { column, index }: Labelled<GeoColumn>,
  call: string,
  measure: typeof geodesicAreas,
): Series {
  return wrapSeries({
    name: null,
    column: new FloatColumn(measure(new Globe(call, column.crs), column.store)),
    index,
  });
}
