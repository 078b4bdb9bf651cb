import { zipSync } from "fflate";
import { type GeoJsonGeometry, rowToGeoJson } from "../../geometry/codecs/index.js";
import { writeFileAtomically } from "../../support/atomic-write.js";
import type { DType } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import type { Writer } from "../format.js";
import { extensionOf } from "../source/names.js";
import { attributesOf, inLonLat, requireFinite, warnOfMeasures, warnOfTextTypes } from "../tabular/losses.js";
import { rowChunks, writeText } from "../text/output.js";
import { taggedCells, xmlText } from "../xml/fields.js";

const FIELD_TYPES: Partial<Record<DType, string>> = { integer: "int", float: "double", bool: "bool" };

function geometryText({ type, coordinates, geometries }: GeoJsonGeometry): string {
  const path = (positions: number[][]): string => `<coordinates>${positions.join(" ")}</coordinates>`;
  if (type === "Point" || type === "LineString")
    return `<${type}>${path(type === "Point" ? [coordinates] : coordinates)}</${type}>`;
  if (type === "Polygon") {
    const boundary = (ring: number[][], i: number): string =>
      `<${i ? "inner" : "outer"}BoundaryIs><LinearRing>${path(ring)}</LinearRing></${i ? "inner" : "outer"}BoundaryIs>`;
    return `<Polygon>${coordinates.map(boundary).join("")}</Polygon>`;
  }
  const members: GeoJsonGeometry[] =
    geometries ??
    coordinates.map((part: unknown) => ({ type: type.slice("Multi".length), coordinates: part }));
  return `<MultiGeometry>${members.map(geometryText).join("")}</MultiGeometry>`;
}

function* kmlChunks(table: Table, layer: string, subject: string): Generator<string> {
  const store = inLonLat(table, subject);
  const columns = attributesOf(table);
  requireFinite(store, subject);
  warnOfMeasures(store, subject);
  warnOfTextTypes(
    columns,
    ["date", "datetime", "instant", "duration", "binary", "list", "struct", "mixed"],
    subject,
  );
  const own = ["name", "description"].map((tag) => ({
    tag,
    field: columns.find(([name, { dtype }]) => name.toLowerCase() === tag && dtype === "string"),
  }));
  const labels = own.flatMap(({ tag, field }) =>
    field ? [taggedCells(field, `<${tag}>`, `</${tag}>`, subject)] : [],
  );
  const others = columns.filter((column) => !own.some(({ field }) => field === column));
  const data = others.map((column) =>
    taggedCells(column, `<SimpleData name="${xmlText(column[0])}">`, "</SimpleData>", subject),
  );
  // KML's int has 32 bits.
  const schema = others.map(
    ([name, column]) =>
      `<SimpleField name="${xmlText(name)}" type="${column.dtype === "integer" && !(column.values instanceof Int32Array) ? "long" : (FIELD_TYPES[column.dtype] ?? "string")}"/>\n`,
  );
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>\n';
  // With no Folder between the schema and the placemarks: in a KMZ, GDAL would not find the fields.
  yield `<name>${xmlText(layer)}</name>\n`;
  if (others.length > 0) yield `<Schema name="fields" id="fields">\n${schema.join("")}</Schema>\n`;
  yield* rowChunks(table.size, (row) => {
    const geometry = rowToGeoJson(store, row);
    const values = data.map((cell) => cell(row)).join("");
    const extended =
      values && `<ExtendedData><SchemaData schemaUrl="#fields">${values}</SchemaData></ExtendedData>`;
    return `<Placemark>${labels.map((cell) => cell(row)).join("")}${extended}${geometry ? geometryText(geometry) : ""}</Placemark>\n`;
  });
  yield "</Document>\n</kml>\n";
}

export const kmlWriter: Writer = {
  namesLayers: true,

  write(table, path, { call, layer }) {
    const chunks = kmlChunks(table, layer, `${call}: KML`);
    if (extensionOf(path) !== ".kmz") return writeText(path, chunks);
    return writeFileAtomically(
      path,
      zipSync({ "doc.kml": Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))) }),
    );
  },
};
