import type { CrsInput } from "../../crs/crs.js";
import type { GeometryView } from "../../geometry/view.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";

/** Which rows and columns to read. */
export interface ReadFilters {
  /** The columns to keep, in this order. The geometry comes too. */
  columns?: readonly string[];
  /** How many rows to read, or `[start, end]` with `end` left out. They are counted after the other filters. */
  rows?: number | readonly [start: number, end: number | null];
  /** Keeps rows that meet `[minx, miny, maxx, maxy]` in the file's CRS, or the bounds of geometries in any CRS. */
  bbox?: ArrayLike<number> | GeometryView | GeoSeries | GeoDataFrame | null;
  /** Keeps rows that meet these geometries, which are reprojected to the file's CRS if they have one. */
  mask?: GeometryView | GeoSeries | GeoDataFrame | null;
  /** Keeps rows that pass an SQL condition, such as `"pop > 1000 AND state IN ('RI', 'CT')"`. */
  where?: string;
  /** Leaves the geometry out. */
  ignore_geometry?: boolean;
}

/** The options of `read`. One that the file's format has no use for is an error. */
export interface ReadOptions extends ReadFilters {
  /** The layer or sheet, by name or position. `list_layers` shows them. */
  layer?: string | number;
  /** The format, such as "CSV", for a file that is not recognised by its content. */
  driver?: string;
  /** The text's encoding, such as "windows-1252", where the file does not say or says wrongly. */
  encoding?: string;
  /** The CRS of a file that names none. It does not reproject. */
  crs?: CrsInput;
}

/** The options of `read_batches`. */
export interface ReadBatchesOptions extends ReadOptions {
  /** The most rows in a batch: 50,000 by default. */
  batch_size?: number;
}
