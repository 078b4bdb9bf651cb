import { bandIndex } from "../../raster/cells.js";
import { locatePoints, sampleCells, valueColumn } from "../../raster/sample.js";
import { Survey, type Transects } from "../../raster/transects.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { type Column, columnFromValues, FloatColumn } from "../../table/columns/index.js";
import type { Geometries } from "../analysis/arguments.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { Geometry } from "../geometry/index.js";
import {
  frameOf,
  type LabelledShapes,
  type RasterSampleOptions,
  SAMPLE_RULES,
  shapesOf,
} from "./arguments.js";
import { RASTER, RasterBase } from "./base.js";

/** Options of `cross_sections`. */
export interface CrossSectionOptions {
  /** The distance along the line from one section to the next. */
  spacing: number;
  /** The whole length of a section, half of it on each side. */
  width: number;
  /** Whether distances are metres on the ellipsoid, rather than units of the lines' CRS. They are if that is in degrees. */
  geodesic?: boolean;
}

/** Options of `profile`. */
export interface ProfileOptions extends RasterSampleOptions, Pick<CrossSectionOptions, "geodesic"> {
  /** The distance from one point to the next. It is about one cell by default. */
  step?: number;
}

function stationColumns({ index }: LabelledShapes, { rows, distances }: Transects): Record<string, Column> {
  const labels = columnFromValues(Array.from({ length: index.size }, (_, row) => index.label(row)));
  return { line: labels.take(rows), distance: new FloatColumn(distances) };
}

/**
 * Straight lines across each line, from its left side to its right, at 0, `spacing`, twice that and so on. `line`
 * holds the label of the line and `distance` how far along it is. Parts that meet are followed as one line.
 * @example dem.profile(cross_sections(river, { spacing: 500, width: 200 }), { step: 5 })
 */
export function cross_sections(lines: Geometry | Geometries, options: CrossSectionOptions): GeoDataFrame {
  const call = "cross_sections";
  const { spacing, width, geodesic } = checkOptions(call, options, {
    spacing: "positive",
    width: "positive",
    geodesic: "boolean",
  });
  checkValue(call, "spacing", spacing, "positive");
  checkValue(call, "width", width, "positive");
  const shapes = shapesOf(lines, `${call}: lines`);
  const sections = new Survey(call, shapes, geodesic).sections(spacing, width);
  return frameOf(stationColumns(shapes, sections), sections.store, shapes.crs);
}

export abstract class RasterLineMethods extends RasterBase {
  /**
   * Values along lines: a point every `step` and at each end, with its `line` (the label), `distance` and `value`.
   * @example dem.profile(trail, { step: 10 }).plot({ kind: "line", x: "distance", y: "value" })
   */
  profile(lines: Geometry | Geometries, options?: ProfileOptions): GeoDataFrame {
    const [call, raster] = ["profile", this[RASTER]];
    const {
      step,
      geodesic,
      band,
      method = "nearest",
    } = checkOptions(call, options, { ...SAMPLE_RULES, step: "positive", geodesic: "boolean" });
    const given = shapesOf(lines, `${call}: lines`);
    const shapes = { ...given, crs: given.crs ?? raster.crs };
    const survey = new Survey(call, shapes, geodesic);
    const points = survey.points(step ?? survey.cellLength(raster));
    const cells = locatePoints(call, raster, { ...given, store: points.store });
    const values = sampleCells(raster, bandIndex(call, raster.bands.length, band), cells, method);
    return frameOf(
      { ...stationColumns(shapes, points), value: valueColumn(values, raster.dtype, method) },
      points.store,
      shapes.crs,
    );
  }
}
