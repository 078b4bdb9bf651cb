import { CRS } from "../../crs/crs.js";
import { warn } from "../../support/warnings.js";
import { GeoColumn } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import type { Reader } from "../format.js";
import type { ByteSource } from "../source/byte-source.js";
import { stemOf } from "../source/names.js";
import { featureTable, geometryTypeOf } from "../tabular/assemble.js";
import { warnOfImpossibleDegrees } from "../tabular/degrees.js";
import { type FieldType, TextFields } from "../xml/fields.js";
import { childNamed, childrenNamed, readXml, textOf, type XmlElement } from "../xml/tree.js";
import { PlacemarkShapes } from "./geometry.js";

const FIELD_TYPES = new Map<string | undefined, FieldType>([
  ["string", "text"],
  ["float", "float"],
  ["double", "float"],
  ["bool", "bool"],
]);

/** A document's placemarks by folder, and the types that its schemas give to fields. */
class KmlDocument {
  readonly folders = new Map<string, XmlElement[]>();
  hasLinks = false;
  private readonly types = new Map<string | undefined, FieldType>([
    ["Name", "text"],
    ["Description", "text"],
    ["folder", "text"],
  ]);

  constructor(
    root: XmlElement,
    private readonly source: ByteSource,
  ) {
    const name = stemOf(source.fileName) || "data";
    this.visit({ ...root, children: [root] }, name);
    if (this.folders.size === 0) this.folders.set(name, []);
  }

  /** One folder, or all of them with a column that says which. */
  table(folder: string | null): Table {
    const { label } = this.source;
    const fields = new TextFields(["Name", "Description"]);
    const shapes = new PlacemarkShapes(label);
    for (const [name, placemarks] of this.folders) {
      for (const placemark of folder === null || folder === name ? placemarks : []) {
        const row = shapes.builder.size;
        readFields(placemark, (field, text) => fields.set(field, row, text));
        if (folder === null && this.folders.size > 1) fields.set("folder", row, name);
        shapes.add(placemark);
      }
    }
    shapes.paths.report(label);
    const store = shapes.builder.finish();
    return featureTable(
      fields.finish(store.size, (name) => this.types.get(name), label),
      new GeoColumn(store, CRS.from_epsg(4326)),
      store.size,
      label,
    );
  }

  private visit(container: XmlElement, name: string): void {
    const placemarks = childrenNamed(container, "Placemark");
    let distinct = name;
    for (let copy = 2; placemarks.length > 0 && this.folders.has(distinct); copy++)
      distinct = `${name} (#${copy})`;
    if (placemarks.length > 0) this.folders.set(distinct, placemarks);
    for (const child of container.children) {
      if (/^(kml|Document|Folder)$/.test(child.name))
        this.visit(child, textOf(childNamed(child, "name")) ?? name);
      this.hasLinks ||= child.name === "NetworkLink";
      for (const { attributes } of child.name === "Schema" ? childrenNamed(child, "SimpleField") : [])
        this.types.set(attributes.name, FIELD_TYPES.get(attributes.type));
    }
  }
}

function readFields(placemark: XmlElement, set: (name: string, text: string | null) => void): void {
  set("Name", textOf(childNamed(placemark, "name")));
  set("Description", textOf(childNamed(placemark, "description")));
  const span = childNamed(placemark, "TimeSpan");
  const optional = {
    address: childNamed(placemark, "address"),
    timestamp: childNamed(placemark, "TimeStamp"),
    begin: childNamed(span, "begin"),
    end: childNamed(span, "end"),
  };
  for (const [name, element] of Object.entries(optional)) if (element) set(name, textOf(element));
  const extended = childNamed(placemark, "ExtendedData");
  for (const data of childrenNamed(extended, "Data"))
    set(data.attributes.name ?? "data", textOf(childNamed(data, "value")));
  for (const group of childrenNamed(extended, "SchemaData")) {
    for (const data of childrenNamed(group, "SimpleData")) set(data.attributes.name ?? "data", textOf(data));
  }
}

export const kmlReader: Reader<{ encoding?: string }> = {
  options: { encoding: "string" },
  hasLayers: true,
  choosesLayer: true,

  async listLayers(source) {
    const document = new KmlDocument(await readXml(source), source);
    return Array.from(document.folders.keys(), (name) => ({
      name,
      geometryType: geometryTypeOf(document.table(name)),
    }));
  },

  async *read(source, { layer, options, progress }) {
    const document = new KmlDocument(await readXml(source, options.encoding, progress), source);
    if (document.hasLinks)
      warn(
        `${source.label} links to other KML files (NetworkLink). They were not fetched: read them one by one.`,
      );
    const table = document.table(layer);
    warnOfImpossibleDegrees(table.geometry().store, source.label);
    yield table;
  },
};
