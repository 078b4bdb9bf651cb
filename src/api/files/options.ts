import type { CrsInput } from "../../crs/crs.js";
import type { GeometryView } from "../../geometry/view.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import type { ToParquetOptions } from "../stores/options.js";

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

/** How to find the table in a CSV file or a sheet, and type its columns. */
export interface SheetLayout {
  /** The row of column names, counted from 0 without blank rows, or `null` for none. By default, the first below any title. */
  header?: number | null;
  /** The columns' names, for a file with no header. Add `header: 0` to replace one. */
  names?: readonly string[];
  /** How many lines to skip at the start. */
  skiprows?: number;
  /** How many rows to leave out at the end. */
  skipfooter?: number;
  /** A type for every column, or for some: `{ zip: "string", year: "integer" }`. */
  dtype?: string | Readonly<Record<string, string>>;
  /** More values that stand for a missing one, such as `["-", -9999]`. */
  na_values?: string | number | readonly (string | number)[];
  /** `false` stops "N/A", "NULL", "NaN" and their like from being missing. */
  keep_default_na?: boolean;
  /** The columns to read as dates or times, or `true` for all that look so. */
  parse_dates?: boolean | readonly string[];
  /** Whether 01/02/2024 is 1 February. */
  dayfirst?: boolean;
  /** The layout of the dates, such as "%d.%m.%Y". */
  date_format?: string;
}

/** How delimited text is written. */
export interface TextLayout {
  /** The character between cells, or `"\\s+"` for runs of spaces. Comma, semicolon, tab and bar are detected. */
  sep?: string;
  /** The decimal mark, where the numbers do not show it. */
  decimal?: string;
  /** The mark between thousands. */
  thousands?: string;
  /** The text's encoding, such as "windows-1252", where the file does not say or says wrongly. */
  encoding?: string;
  /** The character around cells that hold the separator; "" for none. */
  quotechar?: string;
  /** Lines that start with this character are skipped. */
  comment?: string;
  /** What to do with a line of too many cells: stop (the default), or leave it out with or without a warning. */
  on_bad_lines?: "error" | "warn" | "skip";
}

/** What `read_csv` and `read_excel` share. */
export interface TableOptions extends SheetLayout {
  /** The columns to keep, by name or position. */
  usecols?: readonly (string | number)[];
  /** How many rows to read. */
  nrows?: number;
  /** The columns to label the rows with, by name or position. */
  index_col?: string | number | readonly (string | number)[] | false | null;
}

/** The options of `read_csv`. */
export interface ReadCsvOptions extends TableOptions, TextLayout {}

/** The options of `read_excel`. */
export interface ReadExcelOptions extends TableOptions {
  /** The sheet, by name or position. By default, the first that is not empty. */
  sheet_name?: string | number;
}

/** The options of `read`. One that the file's format has no use for is an error. */
export interface ReadOptions extends ReadFilters, SheetLayout, TextLayout {
  /** The layer or sheet, by name or position. `list_layers` shows them. */
  layer?: string | number;
  /** The format, such as "CSV", for a file that is not recognised by its content. */
  driver?: string;
  /** The CRS of a file that names none. It does not reproject. */
  crs?: CrsInput;
  /** A table's column of x or longitude, if its name is not a usual one. */
  x?: string;
  /** A table's column of y or latitude. */
  y?: string;
  /** A table's column of WKT, hexadecimal WKB or GeoJSON. */
  geometry?: string;
  /** What to do with text that is no geometry: stop (the default), or make it missing. "fix" closes rings. */
  on_invalid?: "raise" | "warn" | "ignore" | "fix";
  /** GeoPackage and SpatiaLite: labels the rows with their feature ids. */
  fid_as_index?: boolean;
}

/** The options of `read_batches`. */
export interface ReadBatchesOptions extends ReadOptions {
  /** The most rows in a batch: 50,000 by default. */
  batch_size?: number;
}

/** How to write delimited text. */
export interface TextOutput {
  /** The character between cells: a comma, or a tab for a .tsv file. */
  sep?: string;
  /** The decimal mark. */
  decimal?: string;
  /** The text of a missing value; empty by default. */
  na_rep?: string;
  /** `false` leaves out the column names. */
  header?: boolean;
  /** UTF-8 by default. "utf-8-sig" adds the mark by which Excel knows it. */
  encoding?: string;
  /** `false` writes text such as "=1+1" as it is, without the apostrophe that stops a spreadsheet from running it. */
  escape_formulas?: boolean;
}

/** What every way of writing takes. */
export interface IndexOption {
  /** Whether to write the row labels. By default they are written unless they are mere row numbers. */
  index?: boolean;
}

/** The options of `to_csv`. */
export interface ToCsvOptions extends TextOutput, IndexOption {
  /** "a" adds the rows to those that the file has. */
  mode?: "w" | "a";
  /** The columns to write. */
  columns?: readonly string[];
}

/** The options of `to_excel`. */
export interface ToExcelOptions extends IndexOption {
  /** "Sheet1" by default. */
  sheet_name?: string;
  /** The columns to write. */
  columns?: readonly string[];
}

/** The options of `to_file`. One that the format has no use for is an error. */
export interface ToFileOptions extends TextOutput, IndexOption, Omit<ToParquetOptions, "index"> {
  /** The format, such as "GPKG" or "ESRI Shapefile", if the extension does not name it. */
  driver?: string;
  /** The layer's name, in a format that has them. By default, the file's. */
  layer?: string;
  /** "a" adds the rows to those that the file has. */
  mode?: "w" | "a";
  /** GeoJSON: the decimal places of coordinates. By default every digit is kept. */
  precision?: number;
  /** GeoPackage, SpatiaLite and FlatGeobuf: whether to build a spatial index. */
  spatial_index?: boolean;
  /** Taken for GeoPandas' sake: an SQLite file is always SpatiaLite. */
  spatialite?: true;
}
