import { expect, test } from "vitest";
import { rowBounds, totalBounds } from "../../src/geometry/bounds.js";
import { GeometryBuilder } from "../../src/geometry/builder.js";
import { collectionMembers, concatGeometries, takeGeometries } from "../../src/geometry/rows.js";
import {
  COLLECTION,
  HAS_Z,
  LINE_STRING,
  MISSING,
  MULTI_POINT,
  POINT,
  POLYGON,
} from "../../src/geometry/types.js";

// POINT (1 2); missing; GEOMETRYCOLLECTION (MULTIPOINT (3 4, EMPTY), GEOMETRYCOLLECTION (POINT (5 6)));
// POLYGON EMPTY; LINESTRING Z (0 0 7, 1 1 8)
function sample() {
  const builder = new GeometryBuilder(0);
  builder.addPoint(1, 2);
  builder.addMissing();
  builder.begin(COLLECTION);
  builder.begin(MULTI_POINT);
  builder.vertex(3, 4);
  builder.endPart();
  builder.endPart();
  builder.end();
  builder.begin(COLLECTION);
  builder.addPoint(5, 6);
  builder.end();
  builder.end();
  builder.addEmpty(POLYGON);
  builder.begin(LINE_STRING, HAS_Z);
  builder.vertexZM(0, 0, 7, NaN);
  builder.vertexZM(1, 1, 8, NaN);
  builder.end();
  return builder.finish();
}

test("mixed rows lie in one set of arrays", () => {
  const column = sample();
  expect([...column.types]).toEqual([POINT, MISSING, COLLECTION, POLYGON, LINE_STRING]);
  expect([...column.rowOffsets]).toEqual([0, 1, 1, 4, 5, 6]);
  expect([...column.partOffsets]).toEqual([0, 1, 2, 2, 3, 3, 4]);
  expect([...column.ringOffsets]).toEqual([0, 1, 2, 3, 5]);
  expect([...column.xy]).toEqual([1, 2, 3, 4, 5, 6, 0, 0, 1, 1]);
  expect([...column.z]).toEqual([NaN, NaN, NaN, 7, 8]);
  expect(column.m).toBeNull();
});

test("a collection gives back its members, nested as they were", () => {
  const members = collectionMembers(sample(), 2);
  expect([...members.types]).toEqual([MULTI_POINT, COLLECTION]);
  expect([...collectionMembers(members, 1).xy]).toEqual([5, 6]);
  expect(collectionMembers(members, 0).isBlank(1)).toBe(true);
});

test("taking rows and joining them again restores the column", () => {
  const column = sample();
  const pieces = [takeGeometries(column, [0, -1]), takeGeometries(column, [2, 3, 4])];
  expect(pieces[0].z).toBeNull();
  expect(concatGeometries(pieces)).toEqual(column);
});

test("an abandoned row leaves nothing behind", () => {
  const builder = new GeometryBuilder();
  builder.addRow(sample(), 2);
  builder.begin(COLLECTION, HAS_Z);
  builder.addRow(sample(), 4);
  builder.begin(POLYGON);
  builder.vertex(9, 9);
  builder.abandonRow();
  builder.addPoint(1, 2);
  expect(builder.finish()).toEqual(takeGeometries(sample(), [2, 0]));
});

test("bounds skip empty and missing rows", () => {
  expect(totalBounds(sample())).toEqual([0, 0, 5, 6]);
  expect([...rowBounds(sample()).subarray(4, 12)]).toEqual([NaN, NaN, NaN, NaN, 3, 4, 5, 6]);
});
