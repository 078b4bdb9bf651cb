import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { Column } from "../../table/columns/index.js";
import { formatCell, jsonText } from "../../table/format.js";
import type { Table } from "../../table/table.js";
import type { Writer } from "../format.js";
import { earlierTables, inspectEarlier, requireCrsOfFile, tailOf } from "../tabular/append.js";
import type { NamedColumn } from "../tabular/assemble.js";
import { fitsDegrees } from "../tabular/degrees.js";
import {
  attributesOf,
  inLonLat,
  requireFinite,
  warnOfMeasures,
  warnOfNamedZones,
  warnOfTextTypes,
} from "../tabular/losses.js";
import type { ByteWriter } from "../text/byte-writer.js";
import { byteChunks, floatText, writeText } from "../text/output.js";
import { memberOfCrs } from "./crs.js";
import { geojsonReader } from "./read.js";
import { writeGeometry } from "./write-geometry.js";

interface GeoJsonWriteOptions {
  precision?: number;
}

/** Gives a row's value as JSON. */
export function jsonCells([name, column]: NamedColumn): (row: number) => string {
  if (column.dtype === "float") {
    const { values } = column;
    if (values.includes(Infinity) || values.includes(-Infinity))
      warn(`JSON has no infinity, so those in column ${quote(name)} were written as null.`);
    return (row) => (Number.isFinite(values[row]) ? floatText(values[row]) : "null");
  }
  return isTime(column)
    ? (row) => JSON.stringify(formatCell(column, row))
    : (row) => jsonText(column.get(row));
}

function isTime({ dtype }: Column): boolean {
  return dtype === "date" || dtype === "datetime" || dtype === "instant" || dtype === "duration";
}

/** Gives a row's values as a JSON object. */
export function jsonObjects(columns: readonly NamedColumn[], dropsMissing = false): (row: number) => string {
  const keys = columns.map(([name]) => `${JSON.stringify(name)}:`);
  const cells = columns.map(jsonCells);
  return (row) => {
    let members = "";
    for (let i = 0; i < cells.length; i++) {
      if (!(dropsMissing && columns[i][1].isNull(row))) members += (members && ",") + keys[i] + cells[i](row);
    }
    return `{${members}}`;
  };
}

function featureWriter(
  table: Table,
  store: GeometryColumn,
  subject: string,
  { precision }: GeoJsonWriteOptions,
): (out: ByteWriter, row: number, before: string) => void {
  if (precision !== undefined && precision > 17)
    throw new GeonoteError(
      `${subject}: precision is a number of decimal places from 0 to 17, but it is ${precision}.`,
    );
  const columns = attributesOf(table);
  requireFinite(store, subject);
  warnOfMeasures(store, subject);
  warnOfNamedZones(columns, subject);
  warnOfTextTypes(columns, ["binary", "duration"], subject);
  const properties = jsonObjects(columns);
  return (out, row, before) => {
    writeGeometry(
      out,
      `${before}{"type":"Feature","properties":${properties(row)},"geometry":`,
      store,
      row,
      precision,
    );
    out.byte(0x7d);
  };
}

export const geojsonWriter: Writer<GeoJsonWriteOptions> = {
  options: { precision: "count" },
  namesLayers: true,
  appends: true,

  async write(table, path, request) {
    const { call, layer, options } = request;
    const { store, crs } = table.geometry();
    const feature = featureWriter(table, store, `${call}: GeoJSON`, options);
    if (crs === null && !fitsDegrees(store))
      warn(
        `${call}: these geometries have no CRS, so readers of the GeoJSON will take them for longitude and latitude. Declare it with set_crs(...).`,
      );
    const member = memberOfCrs(crs);
    const earlier = await inspectEarlier(path, request, async (source) => {
      const [sample] = await earlierTables(geojsonReader, source, call, {}, true);
      const ending = /(?<=[[}])\s*\]\s*\}\s*$/.exec(await tailOf(source));
      if (ending === null || sample.geometryName === null)
        throw new GeonoteError(
          `${call}: cannot append to ${source.label}, which does not end with its features. Read it, concat([old, new]) and write that.`,
        );
      requireCrsOfFile(sample.geometry().crs, crs, `${call}: ${source.label}`);
      return { keptBytes: source.size - ending[0].length, hasRows: sample.size > 0 };
    });
    function* chunks(): Generator<string | Buffer> {
      if (!earlier)
        yield `{"type":"FeatureCollection","name":${JSON.stringify(layer)},${member ? `"crs":${JSON.stringify(member)},` : ""}"features":[`;
      yield* byteChunks(table.size, (out, row) =>
        feature(out, row, row > 0 || earlier?.hasRows ? ",\n" : "\n"),
      );
      yield "\n]}\n";
    }
    return writeText(path, chunks(), earlier?.keptBytes);
  },
};

export const geojsonSeqWriter: Writer<GeoJsonWriteOptions> = {
  options: { precision: "count" },
  appends: true,

  async write(table, path, request) {
    const { call, options } = request;
    const subject = `${call}: GeoJSONSeq`;
    const feature = featureWriter(table, inLonLat(table, subject), subject, options);
    // RFC 8142 starts each feature with a record separator, and has this extension.
    const start = /\.geojsons(\.gz)?$/i.test(path) ? "\x1e" : "";
    const earlier = await inspectEarlier(path, request, async (source) => ({
      size: source.size,
      isOpen: !(await tailOf(source)).endsWith("\n"),
    }));
    const lines = byteChunks(table.size, (out, row) => {
      feature(out, row, (row === 0 && earlier?.isOpen ? "\n" : "") + start);
      out.byte(0x0a);
    });
    // An empty file would pass for a failed download.
    return writeText(
      path,
      table.size === 0 && !earlier ? ['{"type":"FeatureCollection","features":[]}\n'] : lines,
      earlier?.size,
    );
  },
};

/** A table as the text of an array of objects. */
export function recordsText(table: Table, dropsMissing: boolean): string {
  const record = jsonObjects([...table.columns], dropsMissing);
  return `[${Array.from({ length: table.size }, (_, row) => record(row)).join()}]`;
}
