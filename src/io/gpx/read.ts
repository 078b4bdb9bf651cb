import { CRS } from "../../crs/crs.js";
import { GeometryBuilder } from "../../geometry/builder.js";
import { LINE_STRING, MULTI_LINE_STRING } from "../../geometry/types.js";
import { GeonoteError, listOf, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { GeoColumn } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import type { Reader } from "../format.js";
import { featureTable } from "../tabular/assemble.js";
import { warnOfImpossibleDegrees } from "../tabular/degrees.js";
import { PathWriter } from "../tabular/paths.js";
import { type FieldType, TextFields } from "../xml/fields.js";
import { childrenNamed, readXml, textOf, type XmlElement } from "../xml/tree.js";

/** GDAL's layers, with the element that each comes from and its geometry type. */
const LAYERS: Record<string, readonly [tag: string, geometryType: string]> = {
  waypoints: ["wpt", "Point"],
  routes: ["rte", "LineString"],
  tracks: ["trk", "MultiLineString"],
  route_points: ["rte", "Point"],
  track_points: ["trk", "Point"],
};

function typeOf(name: string): FieldType {
  return name === "ele" ? "float" : /^(name|cmt|desc|src|sym|type|fix)$/.test(name) ? "text" : undefined;
}

function layerTable(root: XmlElement, layer: string, label: string): Table {
  const [tag, geometryType] = LAYERS[layer];
  const builder = new GeometryBuilder();
  const paths = new PathWriter(builder);
  const ids =
    layer === "track_points"
      ? ["track_fid", "track_seg_id", "track_seg_point_id"]
      : layer === "route_points"
        ? ["route_fid", "route_point_id"]
        : [];
  const fields = new TextFields([...ids, ...(geometryType === "Point" ? ["ele", "time"] : []), "name"]);
  const addFields = ({ children }: XmlElement): void => {
    for (const child of children) {
      if (child.name === "link") fields.set("link", builder.size, child.attributes.href ?? null);
      else if (child.children.length === 0 && !/^(trkseg|rtept|extensions)$/.test(child.name))
        fields.set(child.name, builder.size, textOf(child));
      else if (!/^(trkseg|rtept)$/.test(child.name)) addFields(child);
    }
  };
  const positionOf = ({ attributes: { lon, lat } }: XmlElement): [number, number] => {
    const [x, y] = [Number(lon || NaN), Number(lat || NaN)];
    if (!Number.isNaN(x + y)) return [x, y];
    throw new GeonoteError(
      `${label} has a point with lon=${quote(lon ?? "")} and lat=${quote(lat ?? "")}, where GPX has numbers with decimal points. Correct it, or export it again.`,
    );
  };
  const addPoint = (point: XmlElement, place: number[]): void => {
    ids.forEach((name, i) => fields.set(name, builder.size, String(place[i])));
    addFields(point);
    builder.addPoint(...positionOf(point));
  };
  childrenNamed(root, tag).forEach((element, fid) => {
    if (tag === "wpt") return addPoint(element, []);
    const segments =
      tag === "rte"
        ? [childrenNamed(element, "rtept")]
        : childrenNamed(element, "trkseg").map((segment) => childrenNamed(segment, "trkpt"));
    if (geometryType === "Point")
      return segments.forEach((points, segment) =>
        points.forEach((point, i) => addPoint(point, tag === "rte" ? [fid, i] : [fid, segment, i])),
      );
    addFields(element);
    builder.begin(tag === "rte" ? LINE_STRING : MULTI_LINE_STRING);
    for (const points of segments.filter(({ length }) => length > 0)) {
      paths.begin();
      for (const point of points) builder.vertex(...positionOf(point));
      paths.end(false);
      if (tag === "trk") builder.endPart();
    }
    builder.end();
  });
  paths.report(label);
  return featureTable(
    fields.finish(builder.size, typeOf, label),
    new GeoColumn(builder.finish(), CRS.from_epsg(4326)),
    builder.size,
    label,
  );
}

export const gpxReader: Reader<{ encoding?: string }> = {
  options: { encoding: "string" },
  hasLayers: true,
  choosesLayer: true,

  listLayers: async () => Object.entries(LAYERS).map(([name, [, geometryType]]) => ({ name, geometryType })),

  async *read(source, { layer, options, progress }) {
    const root = await readXml(source, options.encoding, progress);
    const filled = ["waypoints", "routes", "tracks"].filter(
      (name) => childrenNamed(root, LAYERS[name][0]).length > 0,
    );
    if (layer === null && filled.length > 1)
      warn(`${source.label} has ${listOf(filled)}. The first was read; choose with the layer option.`);
    const table = layerTable(root, layer ?? filled[0] ?? "waypoints", source.label);
    warnOfImpossibleDegrees(table.geometry().store, source.label);
    yield table;
  },
};
