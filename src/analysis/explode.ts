import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { COLLECTION } from "../geometry/types.js";
import { IntList } from "../support/arrays.js";
import { GeoColumn, IntegerColumn, columnFromValues, type Column } from "../table/columns/index.js";
import { RowIndex } from "../table/row-index.js";
import type { Table } from "../table/table.js";
import { takeWith } from "./take.js";

export type ExplodedLabels = "repeated" | "numbered parts" | "fresh";

/** A row for each part of a geometry column, or for each item of a column of arrays. */
export function explodeTable(table: Table, name: string, labels: ExplodedLabels): Table {
  const source = table.column(name);
  const owners = new IntList(table.size);
  const pieces =
    source.dtype === "geometry"
      ? new GeoColumn(partsOf(source.store, owners), source.crs)
      : itemsOf(source, owners);
  const rows = owners.finish();
  const exploded = takeWith(table, rows, name, pieces);
  if (labels === "repeated") return exploded;
  if (labels === "fresh") return exploded.withIndex(RowIndex.range(rows.length));
  const numbers = new Int32Array(rows.length);
  for (let i = 1; i < rows.length; i++) if (rows[i] === rows[i - 1]) numbers[i] = numbers[i - 1] + 1;
  return exploded.withIndex(
    RowIndex.fromLevels([...exploded.index.levels, { name: null, column: new IntegerColumn(numbers) }]),
  );
}

function partsOf(column: GeometryColumn, owners: IntList): GeometryColumn {
  const builder = new GeometryBuilder(column.size, column.vertexCount);
  for (let row = 0; row < column.size; row++) {
    if (column.types[row] === COLLECTION) {
      builder.addMembers(column, row);
    } else {
      for (let part = column.rowOffsets[row]; part < column.rowOffsets[row + 1]; part++) {
        builder.addParts(column.partType(row, part), column.dimsOf(row), column, part, 1);
      }
    }
    while (owners.length < builder.size) owners.push(row);
  }
  return builder.finish();
}

/** An empty array gives a missing value, and anything that is not an array gives itself. */
function itemsOf(column: Column, owners: IntList): Column {
  const items: unknown[] = [];
  for (let row = 0; row < column.size; row++) {
    const value: unknown = column.get(row);
    for (const item of !Array.isArray(value) ? [value] : value.length > 0 ? value : [null]) {
      items.push(item);
      owners.push(row);
    }
  }
  return columnFromValues(items);
}
