import { GeometryBuilder } from "../../geometry/builder.js";
import { COLLECTION, HAS_Z, isMulti, LINE_STRING, POINT, POLYGON } from "../../geometry/types.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { PathWriter } from "../tabular/paths.js";
import { childNamed, childrenNamed, type XmlElement } from "../xml/tree.js";

const SIMPLE_TYPES = new Map([
  ["Point", POINT],
  ["Model", POINT],
  ["LineString", LINE_STRING],
  ["LinearRing", LINE_STRING],
  ["Track", LINE_STRING],
  ["Polygon", POLYGON],
]);

function isGeometry({ name }: XmlElement): boolean {
  return SIMPLE_TYPES.has(name) || /^Multi(Geometry|Track|Point|LineString|Polygon)$/.test(name);
}

/** A MultiGeometry of one kind is that kind's multi-geometry. */
function typeOf(element: XmlElement): number {
  const simple = SIMPLE_TYPES.get(element.name);
  if (simple !== undefined) return simple;
  const types = [...new Set(element.children.filter(isGeometry).map(typeOf))];
  return types.length === 1 && types[0] <= POLYGON ? types[0] + 3 : COLLECTION;
}

/** Decodes the geometries of placemarks. */
export class PlacemarkShapes {
  readonly builder = new GeometryBuilder();
  readonly paths = new PathWriter(this.builder);

  constructor(private readonly label: string) {}

  add(placemark: XmlElement): void {
    const found = placemark.children.filter(isGeometry);
    if (found.length === 0) this.builder.addMissing();
    else this.geometry(found.length === 1 ? found[0] : { ...placemark, name: "MultiGeometry" });
  }

  private geometry(element: XmlElement): void {
    const { builder } = this;
    const type = typeOf(element);
    builder.begin(type);
    if (type <= POLYGON) this.part(element, type);
    for (const member of type > POLYGON ? element.children.filter(isGeometry) : []) {
      if (!isMulti(type)) {
        this.geometry(member);
        continue;
      }
      this.part(member, typeOf(member));
      builder.endPart();
    }
    builder.end();
  }

  private part(element: XmlElement, type: number): void {
    if (type === POINT) return this.vertices(positionsOf(element).slice(0, 1));
    const rings = ["outerBoundaryIs", "innerBoundaryIs"].flatMap((side) =>
      childrenNamed(element, side).flatMap((boundary) => childrenNamed(boundary, "LinearRing")),
    );
    for (const path of type === POLYGON ? rings : [element]) {
      this.paths.begin();
      this.vertices(positionsOf(path));
      this.paths.end(type === POLYGON);
    }
  }

  private vertices(positions: string[]): void {
    for (const position of positions) {
      const ordinates = position.split(",");
      const [x, y, z] = [0, 1, 2].map((i) => Number(ordinates[i] || NaN));
      if (Number.isNaN(x + y) || (ordinates[2] && Number.isNaN(z)) || ordinates[3]) {
        throw new GeonoteError(
          `${this.label}: placemark ${this.builder.size + 1} has the position ${quote(position)}, where KML has longitude,latitude,altitude with decimal points. Correct it, or export it again.`,
        );
      }
      if (z === z) this.builder.addDims(HAS_Z);
      this.paths.vertex(x, y, z, NaN);
    }
  }
}

function positionsOf(element: XmlElement): string[] {
  if (element.name === "Track")
    return childrenNamed(element, "coord")
      .map(({ text }) => text.trim().split(/\s+/).join())
      .filter(Boolean);
  if (element.name === "Model")
    return [
      ["longitude", "latitude", "altitude"]
        .map((name) => childNamed(childNamed(element, "Location"), name)?.text.trim())
        .join(),
    ];
  return (childNamed(element, "coordinates")?.text ?? "")
    .replace(/\s+/g, " ")
    .replace(/ ?, ?/g, ",")
    .split(" ")
    .filter(Boolean);
}
