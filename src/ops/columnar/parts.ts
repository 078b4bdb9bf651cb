import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { collectionMembers } from "../../geometry/rows.js";
import { COLLECTION, isMulti, LINE_STRING, LINEAR_RING, POLYGON, singleType } from "../../geometry/types.js";
import { memberCount } from "./facts.js";

/** A column made by calling `add` for each row that is not missing. */
export function mapRows(
  column: GeometryColumn,
  add: (builder: GeometryBuilder, row: number) => void,
  vertices = column.size,
): GeometryColumn {
  const builder = new GeometryBuilder(column.size, vertices);
  for (let row = 0; row < column.size; row++) {
    if (column.isMissing(row)) builder.addMissing();
    else add(builder, row);
  }
  return builder.finish();
}

function addRing(builder: GeometryBuilder, column: GeometryColumn, row: number, ring: number): void {
  builder.begin(LINEAR_RING, column.dimsOf(row));
  builder.copyVertices(column, column.ringOffsets[ring], column.ringOffsets[ring + 1]);
  builder.end();
}

/** The outer ring of each polygon; missing for any other row. */
export function exteriors(column: GeometryColumn): GeometryColumn {
  return mapRows(column, (builder, row) => {
    if (column.types[row] !== POLYGON) builder.addMissing();
    else if (column.isBlank(row)) builder.addEmpty(LINEAR_RING, column.dimsOf(row));
    else addRing(builder, column, row, column.partOffsets[column.rowOffsets[row]]);
  });
}

/** The holes of a polygon, one in each row. */
export function holesOf(column: GeometryColumn, row: number): GeometryColumn {
  const builder = new GeometryBuilder();
  const part = column.rowOffsets[row];
  for (let ring = column.partOffsets[part] + 1; ring < column.partOffsets[part + 1]; ring++) {
    addRing(builder, column, row, ring);
  }
  return builder.finish();
}

/** The member of each row at a position, counted from the end if negative; missing where there is none. */
export function membersAt(column: GeometryColumn, positionOf: (row: number) => number): GeometryColumn {
  return mapRows(column, (builder, row) => {
    const count = memberCount(column, row);
    const at = positionOf(row) < 0 ? positionOf(row) + count : positionOf(row);
    const type = column.types[row];
    if (!(at >= 0 && at < count)) builder.addMissing();
    else if (type === COLLECTION) builder.addRow(collectionMembers(column, row), at);
    else builder.addParts(singleType(type), column.dimsOf(row), column, column.rowOffsets[row] + at, 1);
  });
}

/** The same geometries without their empty parts, on which some of GEOS crashes. */
export function withoutEmptyParts(column: GeometryColumn): GeometryColumn {
  const { partOffsets } = column;
  if (column.nesting === null && partOffsets.every((ring, part) => ring !== partOffsets[part + 1]))
    return column;
  const add = (builder: GeometryBuilder, source: GeometryColumn, row: number): void => {
    const type = source.types[row];
    if (type !== COLLECTION && !isMulti(type)) return builder.addRow(source, row);
    const members = collectionMembers(source, row);
    if (type !== COLLECTION) return addGathered(builder, members, type);
    builder.begin(COLLECTION);
    for (let i = 0; i < members.size; i++) if (!members.isBlank(i)) add(builder, members, i);
    builder.end();
  };
  return mapRows(column, (builder, row) => add(builder, column, row)).with({ grids: column.grids });
}

/** The same geometries, with each `LinearRing` as a `LineString`. */
export function ringsAsLines(column: GeometryColumn): GeometryColumn {
  const plain = (type: number): number => (type === LINEAR_RING ? LINE_STRING : type);
  const { types, nesting } = column;
  return column.with({
    types: types.map(plain),
    nesting: nesting && {
      ...nesting,
      partTypes: nesting.partTypes.map(plain),
      outline: nesting.outline.map((value, at) => (at % 2 === 0 ? plain(value) : value)),
    },
  });
}

/** The multi type that holds a type's parts, or `COLLECTION`. */
export function multiType(type: number): number {
  if (type === COLLECTION || isMulti(type)) return type;
  return (type === LINEAR_RING ? LINE_STRING : type) + 3;
}

/** Adds all of a column's rows as one geometry of a multi type or a collection. Nothing is merged. */
export function addGathered(builder: GeometryBuilder, column: GeometryColumn, type: number): void {
  builder.begin(type);
  for (let row = 0; row < column.size; row++) {
    if (type === COLLECTION) {
      builder.addRow(column, row);
    } else if (!column.isBlank(row)) {
      builder.addDims(column.dimsOf(row));
      for (let part = column.rowOffsets[row]; part < column.rowOffsets[row + 1]; part++) {
        builder.copyRings(column, part);
        builder.endPart();
      }
    }
  }
  builder.end();
}

/** A column whose one row holds all the rows of another. */
export function gathered(column: GeometryColumn, type = COLLECTION): GeometryColumn {
  const builder = new GeometryBuilder(1, column.vertexCount);
  addGathered(builder, column, type);
  return builder.finish();
}
