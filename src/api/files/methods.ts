import { CSV_WRITE_RULES, csvChunks } from "../../io/csv/write.js";
import {
  collectionText,
  GEOJSON_RULES,
  type GeoJsonFeatureCollection,
  type GeoJsonOptions,
} from "../../io/geojson/collection.js";
import { parseExactly } from "../../io/geojson/cursor.js";
import { recordsText } from "../../io/geojson/write.js";
import { pathOf } from "../../io/source/open.js";
import { withIndexAsColumns, writeTable } from "../../io/write.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, isPlainObject } from "../../support/options.js";
import { selectColumns } from "../../table/indexing.js";
import { Table } from "../../table/table.js";
import { FrameBase, TABLE } from "../internal.js";
import { labelledOf, tableOf } from "../unwrap.js";
import type { ToCsvOptions, ToExcelOptions, ToFileOptions } from "./options.js";

/** A frame's table, or a series as a table of one column. */
function tableToWrite(data: unknown, columns?: readonly string[]): Table {
  if (data instanceof FrameBase) return columns ? selectColumns(data[TABLE], [columns].flat()) : data[TABLE];
  const { name, column, index } = labelledOf(data, "this");
  const key = name ?? (column.dtype === "geometry" ? "geometry" : "value");
  const table = new Table([[key, column]], { index, geometry: key });
  return columns ? selectColumns(table, [columns].flat()) : table;
}

/** Writing plain tables, which frames and series share. */
export abstract class TableFileMethods {
  /**
   * Writes CSV, with geometries as WKT. Without a path it returns the text. Row labels are written unless they
   * are mere row numbers.
   */
  to_csv(path: string | URL, options?: ToCsvOptions): Promise<void>;
  to_csv(options?: Omit<ToCsvOptions, "encoding" | "mode">): string;
  to_csv(path?: string | URL | ToCsvOptions, options?: ToCsvOptions): Promise<void> | string {
    const isText = path == null || isPlainObject(path);
    const { columns, ...rest } = checkOptions<ToCsvOptions>("to_csv", isPlainObject(path) ? path : options, {
      ...CSV_WRITE_RULES,
      index: "boolean",
      columns: "names",
      mode: ["w", "a"],
    });
    const table = tableToWrite(this, columns);
    if (!isText) return writeTable(table, path, rest, { call: "to_csv", format: "CSV" });
    if ((rest.encoding ?? rest.mode) !== undefined)
      throw new GeonoteError("to_csv: encoding and mode are for a file. Give a path too.");
    return [...csvChunks(withIndexAsColumns(table, rest.index), rest, "to_csv")].join("");
  }

  /** Writes an .xlsx workbook of one sheet, with geometries as WKT. For several sheets, see `write_excel`. */
  async to_excel(path: string | URL, options?: ToExcelOptions): Promise<void> {
    const {
      sheet_name = "Sheet1",
      index,
      columns,
    } = checkOptions("to_excel", options, { sheet_name: "string", index: "boolean", columns: "names" });
    await writeSheets([[sheet_name, tableToWrite(this, columns)]], path, index, "to_excel");
  }

  /** The text of a GeoJSON FeatureCollection, or of an array of row objects if there is no geometry. */
  to_json(options?: GeoJsonOptions): string {
    const table = tableToWrite(this);
    if (table.geometryName !== null)
      return collectionText(table, checkOptions("to_json", options, GEOJSON_RULES), "to_json");
    const { na } = checkOptions<Pick<GeoJsonOptions, "na">>("to_json", options, { na: GEOJSON_RULES.na });
    return recordsText(withIndexAsColumns(table, undefined), na === "drop");
  }
}

export { TableFileMethods as FrameFileMethods };

/** Writing spatial formats. */
export abstract class GeoFileMethods {
  /**
   * Writes a file in the format that its extension names: .gpkg, .shp, .geojson, .parquet, .fgb, .kml, .gpx, .csv
   * and more. An earlier file is replaced only once the new one is whole, and whatever the format cannot keep
   * gives a warning.
   *
   * @example
   * await gdf.to_file("parks.gpkg", { layer: "parks" });
   */
  async to_file(path: string | URL, options?: ToFileOptions): Promise<void> {
    await writeTable(tableOf(this, "to_file"), path, options, { call: "to_file" });
  }

  /** A GeoJSON FeatureCollection as plain objects, for other JavaScript libraries. */
  to_geo_dict(options?: GeoJsonOptions): GeoJsonFeatureCollection {
    return parseExactly(
      collectionText(
        tableOf(this, "to_geo_dict"),
        checkOptions("to_geo_dict", options, GEOJSON_RULES),
        "to_geo_dict",
      ),
    );
  }
}

async function writeSheets(
  sheets: [string, Table][],
  target: unknown,
  index: boolean | undefined,
  call: string,
): Promise<void> {
  const path = pathOf(target, call);
  if (!/\.xlsx$/i.test(path))
    throw new GeonoteError(`${call} writes only the .xlsx format. End the name with .xlsx.`);
  const { writeWorkbook } = await import("../../io/xlsx/write.js");
  await writeWorkbook(
    sheets.map(([name, table]) => [name, withIndexAsColumns(table, index)]),
    path,
    call,
  );
}

/** Writes an .xlsx workbook with a sheet for each frame: `await write_excel("out.xlsx", { towns, totals })`. */
export async function write_excel(
  path: string | URL,
  sheets: Readonly<Record<string, FrameBase>>,
  options?: Pick<ToExcelOptions, "index">,
): Promise<void> {
  const { index } = checkOptions("write_excel", options, { index: "boolean" });
  const entries = isPlainObject(sheets) ? Object.entries(sheets) : [];
  if (entries.length === 0 || !entries.every(([, frame]) => frame instanceof FrameBase)) {
    throw new GeonoteError(
      'write_excel takes frames by the name of their sheet, as in write_excel("out.xlsx", { towns, totals }).',
    );
  }
  await writeSheets(
    entries.map(([name, frame]) => [name, frame[TABLE]]),
    path,
    index,
    "write_excel",
  );
}
