import { feature } from "topojson-client";
import { CRS, type CrsInput } from "../../crs/crs.js";
import { GeonoteError } from "../../support/errors.js";
import { GeoColumn, type Value } from "../../table/columns/index.js";
import { jsonText } from "../../table/format.js";
import type { Reader } from "../format.js";
import { crsOfMember } from "../geojson/crs.js";
import { JsonFault, parseExactly } from "../geojson/cursor.js";
import { JsonDocument } from "../geojson/document.js";
import { type ByteSource, damaged } from "../source/byte-source.js";
import { memorySource } from "../source/memory.js";
import { declaredCrs, featureTable } from "../tabular/assemble.js";
import { chooseLayer } from "../tabular/choose-layer.js";
import { fitsDegrees } from "../tabular/degrees.js";
import { readText, TextWindow } from "../text/window.js";

async function readTopology(source: ByteSource, encoding?: string): Promise<Value> {
  let topology: Value;
  try {
    topology = parseExactly(await readText(source, encoding), source.label);
  } catch (error) {
    throw error instanceof JsonFault ? damaged(source, `its JSON breaks off (${error.message})`) : error;
  }
  if (typeof topology?.objects === "object" && topology.objects !== null) return topology;
  throw new GeonoteError(
    `${source.label} is JSON, but not TopoJSON: it has no "objects". For GeoJSON, pass { driver: "GeoJSON" }.`,
  );
}

function membersOf(object: Value): Value[] {
  return object.type === "GeometryCollection" ? object.geometries : [object];
}

/** Each object is a layer. Its features go through the GeoJSON reader, so that both type their columns alike. */
export const topojsonReader: Reader<{ encoding?: string; crs?: CrsInput }> = {
  options: { encoding: "string", crs: "any" },
  hasLayers: true,
  choosesLayer: true,

  async listLayers(source) {
    return Object.entries((await readTopology(source)).objects).map(([name, object]) => {
      const types = [...new Set(membersOf(object).map(({ type }) => type))].filter(Boolean);
      return { name, geometryType: types.length === 1 ? String(types[0]) : "Unknown" };
    });
  },

  async *read(source, { layer, options, columns: wanted, progress }) {
    const { label } = source;
    const topology = await readTopology(source, options.encoding);
    const names = Object.keys(topology.objects);
    const members = membersOf(topology.objects[names[chooseLayer(names, layer ?? undefined, label)]]);
    const lines = members.map((member) => {
      const { id, properties, geometry } = feature(topology, member) as Value;
      return Buffer.from(
        `{"type":"Feature",${id === undefined ? "" : `"id":${jsonText(id)},`}"properties":${jsonText(properties)},"geometry":${JSON.stringify(geometry)}}\n`,
      );
    });
    const document = new JsonDocument(
      new TextWindow(memorySource(Buffer.concat(lines), label), undefined),
      wanted,
    );
    await document.read(Infinity, progress);
    const { columns, store } = document.rows.finish();
    // TopoJSON names no CRS, and some is already projected to the screen.
    const crs =
      declaredCrs(crsOfMember(topology.crs, label, options.crs), options.crs, label) ??
      (fitsDegrees(store) ? CRS.from_epsg(4326) : null);
    yield featureTable(columns, new GeoColumn(store, crs), store.size, label);
  },
};
