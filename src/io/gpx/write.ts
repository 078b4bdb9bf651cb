import type { GeometryColumn } from "../../geometry/column.js";
import { LINE_STRING, LINEAR_RING, MULTI_LINE_STRING, POINT, TYPE_NAMES } from "../../geometry/types.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { isNumeric, TemporalColumn } from "../../table/columns/index.js";
import type { Writer } from "../format.js";
import { distinctNames, type NamedColumn } from "../tabular/assemble.js";
import {
  attributesOf,
  inLonLat,
  requireFinite,
  warnOfMeasures,
  warnOfNamedZones,
  warnOfTextTypes,
} from "../tabular/losses.js";
import { rowChunks, writeText } from "../text/output.js";
import { taggedCells } from "../xml/fields.js";

/** The elements that GPX has for a waypoint or a track, in the order that its schema demands. */
const POINT_TAGS = ["ele", "time", "name", "cmt", "desc", "src", "sym", "type"];
const TRACK_TAGS = ["name", "cmt", "desc", "src", "type"];

/** Gives a row's fields: GPX's own where a column has the name and type of one, and the rest as extensions. */
function fieldTexts(
  columns: readonly NamedColumn[],
  tags: readonly string[],
  subject: string,
): (row: number) => string {
  const fits = ([name, column]: NamedColumn): boolean =>
    name === "ele"
      ? isNumeric(column)
      : name === "time"
        ? column instanceof TemporalColumn && /instant|datetime/.test(column.dtype)
        : true;
  const own = tags.flatMap((tag) => columns.filter((column) => column[0] === tag && fits(column)));
  const others = columns.filter((column) => !own.includes(column));
  const names = distinctNames(
    others.map(([name]) => name.replace(/[^\p{L}\d_.-]|[ªµº]/gu, "_").replace(/^(?![\p{L}_])/u, "_")),
    subject,
  );
  const renames = others.flatMap(([name], i) =>
    name === names[i] ? [] : `${quote(name)} is now ${quote(names[i])}`,
  );
  if (renames.length > 0)
    warn(`${subject} takes only letters, digits and _ . - in names: ${renames.join(", ")}.`);
  const plain = own.map((column) => taggedCells(column, `<${column[0]}>`, `</${column[0]}>`, subject));
  const extensions = others.map((column, i) =>
    taggedCells(column, `<ogr:${names[i]}>`, `</ogr:${names[i]}>`, subject),
  );
  return (row) => {
    const extra = extensions.map((cell) => cell(row)).join("");
    return plain.map((cell) => cell(row)).join("") + (extra && `<extensions>${extra}</extensions>`);
  };
}

/** Whether the rows are waypoints, and not tracks. */
function areWaypoints(store: GeometryColumn, subject: string): boolean {
  const isLine = (type: number): boolean =>
    type === LINE_STRING || type === MULTI_LINE_STRING || type === LINEAR_RING;
  const arePoints = store.types.includes(POINT);
  const row = store.types.findIndex((type, at) =>
    arePoints ? type !== POINT || store.isBlank(at) : !isLine(type),
  );
  if (row < 0) return arePoints;
  const found = store.isBlank(row) ? "has no geometry" : `is a ${TYPE_NAMES[store.types[row]]}`;
  throw new GeonoteError(
    `${subject} takes either points or lines, but row ${row} ${found}. Filter by geom_type, turn polygons into lines with boundary, or write KML.`,
  );
}

export const gpxWriter: Writer = {
  write(table, path, { call }) {
    const subject = `${call}: GPX`;
    const store = inLonLat(table, subject);
    const { xy, z, rowOffsets, partOffsets, ringOffsets } = store;
    const columns = attributesOf(table);
    const arePoints = areWaypoints(store, subject);
    requireFinite(store, subject);
    warnOfMeasures(store, subject);
    warnOfNamedZones(columns, subject);
    warnOfTextTypes(columns, ["duration", "binary", "list", "struct", "mixed"], subject);
    const hasOwnHeights = arePoints && table.columns.has("ele");
    if (z && hasOwnHeights)
      warn(
        `${subject} has one elevation for a point. It was taken from the column "ele", and Z was left out.`,
      );
    const fields = fieldTexts(columns, arePoints ? POINT_TAGS : TRACK_TAGS, subject);
    // The schema allows no exponent.
    const decimal = (value: number): string => (Math.abs(value) < 1e-6 ? value.toFixed(20) : String(value));
    const point = (tag: string, at: number, content = ""): string =>
      `<${tag} lat="${decimal(xy[2 * at + 1])}" lon="${decimal(xy[2 * at])}">${z && !hasOwnHeights && Number.isFinite(z[at]) ? `<ele>${decimal(z[at])}</ele>` : ""}${content}</${tag}>\n`;
    const track = (row: number): string => {
      let text = `<trk>${fields(row)}\n`;
      for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
        text += "<trkseg>\n";
        for (let at = ringOffsets[ring]; at < ringOffsets[ring + 1]; at++) text += point("trkpt", at);
        text += "</trkseg>\n";
      }
      return `${text}</trk>\n`;
    };
    function* chunks(): Generator<string> {
      yield '<?xml version="1.0" encoding="UTF-8"?>\n<gpx version="1.1" creator="geonote" xmlns="http://www.topografix.com/GPX/1/1" xmlns:ogr="http://osgeo.org/gdal">\n';
      yield* rowChunks(table.size, arePoints ? (row) => point("wpt", row, fields(row)) : track);
      yield "</gpx>\n";
    }
    return writeText(path, chunks());
  },
};
