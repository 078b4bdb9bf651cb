import { describeValue, didYouMean, GeonoteError, messageOf } from "../../support/errors.js";
import type { GeometryBuilder } from "../builder.js";
import type { GeometryColumn } from "../column.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  POINT,
  singleType,
  TYPE_NAMES,
} from "../types.js";
import {
  checkNesting,
  closesRings,
  type DecodeOptions,
  decodeValues,
  HOLES_WITHOUT_SHELL,
  lineProblem,
  ringProblem,
} from "./decode.js";

const TYPE_CODES = new Map<unknown, number>();
TYPE_NAMES.forEach((name, code) => name && TYPE_CODES.set(name, code).set(name.toLowerCase(), code));

type Json = Record<string, unknown>;

/**
 * Appends a parsed GeoJSON geometry; `null` is a missing row. A Feature stands for its geometry, and a
 * FeatureCollection for a collection. After it throws, call the builder's `abandonRow` to carry on.
 */
export function appendGeoJson(builder: GeometryBuilder, value: unknown, closeRings = false, depth = 0): void {
  if ((value as Json | null)?.type === "Feature") value = (value as Json).geometry;
  if (value == null) return depth === 0 ? builder.addMissing() : undefined;
  const { type: name, coordinates, geometries, features } = value as Json;
  const type = name === "FeatureCollection" ? COLLECTION : typeCode(value, name);
  builder.begin(type);
  if (type === COLLECTION) {
    checkNesting(depth + 1);
    for (const member of arrayOf(geometries ?? features, "geometries"))
      appendGeoJson(builder, member, closeRings, depth + 1);
  } else if (isMulti(type)) {
    for (const part of arrayOf(coordinates, "coordinates")) {
      appendPart(builder, singleType(type), part, closeRings);
      builder.endPart();
    }
  } else {
    appendPart(builder, type, coordinates, closeRings);
  }
  builder.end();
}

function typeCode(value: unknown, name: unknown): number {
  if (typeof name !== "string") {
    refuse(`expected an object with a "type" such as "Point", but found ${describeValue(value)}`);
  }
  const type = TYPE_CODES.get(name) ?? TYPE_CODES.get(name.toLowerCase());
  return (
    type ??
    refuse(`${describeValue(name)} is not a geometry type`, didYouMean(name, TYPE_NAMES.slice(1) as string[]))
  );
}

function appendPart(builder: GeometryBuilder, type: number, coordinates: unknown, closeRings: boolean): void {
  const items = arrayOf(coordinates, "coordinates");
  const first = builder.vertexCount;
  if (type === POINT) {
    if (items.length > 0) appendPosition(builder, items);
  } else if (type === LINE_STRING || type === LINEAR_RING) {
    builder.reserve(items.length);
    for (let i = 0; i < items.length; i++) appendPosition(builder, items[i]);
    const problem =
      type === LINE_STRING ? lineProblem(builder, first) : ringProblem(builder, first, closeRings);
    if (problem !== null) refuse(problem);
  } else {
    for (let ring = 0; ring < items.length; ring++) {
      const start = builder.vertexCount;
      appendPart(builder, LINEAR_RING, items[ring], closeRings);
      if (ring > 0 && start === first && builder.vertexCount > start) refuse(HOLES_WITHOUT_SHELL);
      builder.endRing();
    }
  }
}

function appendPosition(builder: GeometryBuilder, position: unknown): void {
  if (!Array.isArray(position) || typeof position[0] !== "number" || typeof position[1] !== "number") {
    const found = Array.isArray(position)
      ? `[${position.slice(0, 3).map(describeValue).join(", ")}]`
      : describeValue(position);
    refuse(`a position must be two or more numbers, as in [x, y], but one is ${found}`);
  }
  if (position.length === 2) return builder.vertex(position[0], position[1]);
  const hasZ = typeof position[2] === "number";
  const hasM = typeof position[3] === "number";
  builder.addDims((hasZ ? HAS_Z : 0) | (hasM ? HAS_M : 0));
  builder.vertexZM(position[0], position[1], hasZ ? position[2] : NaN, hasM ? position[3] : NaN);
}

function arrayOf(value: unknown, name: string): unknown[] {
  if (value === null) return [];
  return Array.isArray(value) ? value : refuse(`${name} must be an array, but found ${describeValue(value)}`);
}

function refuse(problem: string, hint = ""): never {
  throw new GeonoteError(`Invalid GeoJSON: ${problem}.${hint}`);
}

/** A column from GeoJSON geometries, each an object or its JSON text. */
export function columnFromGeoJson(values: ArrayLike<unknown>, options: DecodeOptions = {}): GeometryColumn {
  return decodeValues(values, options, (builder) => (value) => {
    appendGeoJson(builder, typeof value === "string" ? parse(value) : value, closesRings(options));
  });
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return refuse(messageOf(error));
  }
}
