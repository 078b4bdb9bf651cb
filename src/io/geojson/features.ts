import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError } from "../../support/errors.js";
import type { NamedColumn } from "../tabular/assemble.js";
import { CLOSE_OBJECT, type JsonCursor, OPEN_ARRAY, OPEN_OBJECT } from "./cursor.js";
import { COORDINATES, GEOMETRIES, GeometryParser, geometryTypeAt, TYPE } from "./geometry.js";
import { PropertyColumns, PropertyValues } from "./properties.js";

const [GEOMETRY, PROPERTIES, ID, FEATURE, FEATURES, COLLECTION, ATTRIBUTES, CRS] =
  "geometry properties id Feature features FeatureCollection attributes crs"
    .split(" ")
    .map((word) => Buffer.from(word));

/** A "record" is an object that is no GeoJSON: each of its members is a column. */
export type ObjectKind = "collection" | "feature" | "geometry" | "record";

/** Collects features, bare geometries and plain records as rows. */
export class FeatureRows {
  /** Whether any row was GeoJSON, or had a geometry. */
  isSpatial = false;
  /** The `crs` member of a feature on its own. */
  crsMember: unknown;
  private geometries: GeometryParser;
  private readonly properties: PropertyColumns;
  private ids: PropertyValues | null = null;
  private firstRow = 0;

  constructor(
    private readonly cursor: JsonCursor,
    wanted: ReadonlySet<string> | null,
    private readonly label: string,
  ) {
    this.geometries = new GeometryParser(cursor);
    this.properties = new PropertyColumns(wanted, label);
  }

  get size(): number {
    return this.geometries.builder.size;
  }

  /** Looks ahead at the object at the cursor, no further than it must. */
  kindAhead(): ObjectKind {
    const { cursor } = this;
    const start = cursor.at;
    let kind: ObjectKind | undefined;
    let [hasType, hasBody, hasGeometry, hasProperties] = [false, false, false, false];
    for (let has = cursor.enter(OPEN_OBJECT); has && !kind; has = !!kind || cursor.more(CLOSE_OBJECT)) {
      cursor.key();
      const isType = cursor.textIs(TYPE);
      hasBody ||= cursor.textIs(COORDINATES) || cursor.textIs(GEOMETRIES);
      hasGeometry ||= cursor.textIs(GEOMETRY);
      hasProperties ||= cursor.textIs(PROPERTIES);
      if (
        cursor.textIs(FEATURES) &&
        cursor.peek() === OPEN_ARRAY &&
        (this.isSpatial || this.firstRow + this.size === 0)
      )
        kind = "collection";
      else cursor.skip();
      if (isType && cursor.textIs(FEATURE)) kind = "feature";
      else if (isType && cursor.textIs(COLLECTION)) kind = "collection";
      else if (isType) hasType = geometryTypeAt(cursor) > 0;
      if (hasType && hasBody) kind = "geometry";
    }
    cursor.at = start;
    return kind ?? (hasGeometry && hasProperties ? "feature" : "record");
  }

  /** Reads one object as a row. After a fault the row is gone, so it may be read again. */
  add(kind: ObjectKind): void {
    const { builder } = this.geometries;
    try {
      this.properties.beginRow();
      const hasGeometry =
        kind === "geometry" ? this.geometries.begin() : kind === "record" ? this.record() : this.feature();
      if (hasGeometry) builder.end();
      else builder.addMissing();
      this.isSpatial ||= hasGeometry || kind !== "record";
    } catch (error) {
      builder.abandonRow();
      throw error;
    }
  }

  /** Hands over the rows so far. A feature's `id` is a column, unless a property has that name. */
  finish(): { columns: NamedColumn[]; store: GeometryColumn } {
    const { size } = this;
    const { builder, paths } = this.geometries;
    const columns = this.properties.finish(size);
    if (this.ids && !columns.some(([name]) => name === "id")) columns.unshift(["id", this.ids.finish(size)]);
    paths.report(this.label, this.firstRow);
    this.firstRow += size;
    this.ids &&= new PropertyValues();
    this.geometries = new GeometryParser(this.cursor);
    return { columns, store: builder.finish() };
  }

  private feature(): boolean {
    const { cursor, properties, size } = this;
    let hasGeometry = false;
    for (let has = cursor.enter(OPEN_OBJECT); has; has = cursor.more(CLOSE_OBJECT)) {
      cursor.key();
      if (cursor.textIs(GEOMETRY) && !hasGeometry) {
        hasGeometry = this.geometries.begin();
      } else if (cursor.textIs(PROPERTIES) && cursor.peek() === OPEN_OBJECT) {
        for (let hasKey = cursor.enter(OPEN_OBJECT); hasKey; hasKey = cursor.more(CLOSE_OBJECT)) {
          cursor.key();
          properties.read(cursor, size);
        }
      } else if (cursor.textIs(ID)) {
        (this.ids ??= new PropertyValues()).read(cursor, size);
      } else if (cursor.textIs(CRS)) {
        this.crsMember = cursor.value();
      } else if (cursor.textIs(ATTRIBUTES) && !this.isSpatial) {
        throw new GeonoteError(
          `${this.label} is Esri JSON, not GeoJSON. Ask the ArcGIS service for f=geojson, or export the layer as GeoJSON.`,
        );
      } else if (cursor.textIs(COORDINATES)) {
        cursor.fail('a feature, with its coordinates inside "geometry"');
      } else {
        cursor.skip();
      }
    }
    return hasGeometry;
  }

  private record(): boolean {
    const { cursor } = this;
    let hasGeometry = false;
    for (let has = cursor.enter(OPEN_OBJECT); has; has = cursor.more(CLOSE_OBJECT)) {
      cursor.key();
      const isGeometry =
        cursor.textIs(GEOMETRY) && !hasGeometry && (cursor.peek() === OPEN_OBJECT || cursor.peek() === 0x6e);
      if (isGeometry) hasGeometry = this.geometries.begin();
      // Any member may turn out to hold the coordinates.
      else this.properties.read(cursor, this.size, true);
    }
    return hasGeometry;
  }
}
