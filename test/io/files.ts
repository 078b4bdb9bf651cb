import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder, warningsOf } from "../harness/index.js";

/** A path in a new, empty folder. */
export const freshPath = (name) => join(scratchFolder(), name);

/** The path of a new file with this content. */
export function fileOf(name, content) {
  const path = freshPath(name);
  writeFileSync(path, content);
  return path;
}

/** A frame as an object of arrays, with geometries as WKT and times as ISO text. */
export function columnsOf(frame) {
  const plain = (value) => value?.wkt ?? (value instanceof Date ? value.toJSON() : value);
  return Object.fromEntries(frame.columns.map((name) => [name, frame.get(name).to_list().map(plain)]));
}

export const typesOf = (frame) => frame.columns.map((name) => frame.get(name).dtype);

/** What an action gives, and its warnings as one text. */
export async function outcomeOf(action) {
  let result;
  const warnings = await warningsOf(async () => (result = await action()));
  return { result, warned: warnings.join("\n") };
}

export const feature = (properties, geometry = { type: "Point", coordinates: [1, 2] }) => ({
  type: "Feature",
  properties,
  geometry,
});
export const collection = (features, members = {}) =>
  JSON.stringify({ type: "FeatureCollection", ...members, features });
