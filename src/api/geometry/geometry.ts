import { type GeoJsonGeometry, rowToGeoJson, rowToWkt, WkbWriter } from "../../geometry/codecs/index.js";
import { collectionMembers } from "../../geometry/rows.js";
import { COLLECTION, HAS_M, HAS_Z, isMulti, POINT, POLYGON, TYPE_NAMES } from "../../geometry/types.js";
import { GeometryView, ROW, STORE } from "../../geometry/view.js";
import { isLine } from "../../ops/columnar/facts.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { addMethods } from "../internal.js";
import { GeometryDisplay } from "../plot/self-display.js";
import { geometryList, type One } from "./results.js";
import { SHARED_METHODS, type SharedMethods } from "./shared-methods.js";

export interface Geometry extends SharedMethods<One>, GeometryDisplay {}

/** A point, line, polygon or collection in the plane. It never changes, and has no CRS of its own. */
export abstract class Geometry extends GeometryView {
  /** The vertices of a point or a line, each as `[x, y]`, followed by z and m if it has them. */
  get coords(): number[][] {
    const [store, row] = [this[STORE], this[ROW]];
    const type = store.types[row];
    if (type !== POINT && !isLine(type)) {
      const remedy = type === POLYGON ? "Use exterior.coords" : "Take one of its geoms";
      throw new GeonoteError(
        `Only points and lines have coords, but this is a ${TYPE_NAMES[type]}. ${remedy}, or call get_coordinates().`,
      );
    }
    const positions: number[][] = [];
    for (let at = store.firstVertex(row); at < store.firstVertex(row + 1); at++) {
      const position = [store.xy[2 * at], store.xy[2 * at + 1]];
      if (store.dimsOf(row) & HAS_Z) position.push(store.z?.[at] ?? NaN);
      if (store.dimsOf(row) & HAS_M) position.push(store.m?.[at] ?? NaN);
      positions.push(position);
    }
    return positions;
  }

  /** The vertices of a point or a line as two arrays: `const [xs, ys] = line.xy`. */
  get xy(): [number[], number[]] {
    const { coords } = this;
    return [coords.map((position) => position[0]), coords.map((position) => position[1])];
  }

  /** The parts of a multi-geometry, or the members of a collection. Any other geometry is its own one part. */
  get geoms(): Geometry[] {
    const type = this[STORE].types[this[ROW]];
    return type === COLLECTION || isMulti(type)
      ? geometryList(collectionMembers(this[STORE], this[ROW]))
      : [this];
  }

  /** Whether the two cover the same points, whatever their vertices and direction. */
  equals(other: Geometry | null): boolean {
    return this.geom_equals(other);
  }

  /** Whether the two have the same vertices in the same order, each within `tolerance` in x and y. */
  equals_exact(other: Geometry | null, tolerance = 0, options?: { normalize?: boolean }): boolean {
    const { normalize } = checkOptions("equals_exact", options, { normalize: "boolean" });
    if (!normalize) return this.geom_equals_exact(other, tolerance);
    return this.normalize().geom_equals_exact(other?.normalize() ?? null, tolerance);
  }

  /** Another name for `representative_point()`. */
  point_on_surface(): Geometry {
    return this.representative_point();
  }

  /** The geometry as well-known text, with every digit that its numbers need. */
  get wkt(): string {
    return rowToWkt(this[STORE], this[ROW]) as string;
  }

  /** The geometry as well-known binary. */
  get wkb(): Uint8Array {
    return new WkbWriter(this[STORE], { flavor: "extended" }).bytes(this[ROW]);
  }

  /** The geometry as well-known binary, written in hexadecimal. */
  get wkb_hex(): string {
    return new WkbWriter(this[STORE], { flavor: "extended" }).hex(this[ROW]);
  }

  /** The geometry as well-known text. */
  override toString(): string {
    return this.wkt;
  }

  /** The geometry as a GeoJSON object, which is what `JSON.stringify` writes. */
  toJSON(): GeoJsonGeometry {
    return rowToGeoJson(this[STORE], this[ROW]) as GeoJsonGeometry;
  }
}

addMethods(Geometry, [...SHARED_METHODS, GeometryDisplay]);
