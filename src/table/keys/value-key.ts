import { types } from "node:util";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeometryView, ROW, STORE } from "../../geometry/view.js";
import type { Value } from "../columns/index.js";
import { CalendarDate, Duration, NaiveDateTime } from "../temporal-values.js";

/** Text that two values share exactly when they are equal in content. */
export function valueKey(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value === null || typeof value !== "object") return String(value ?? null);
  if (value instanceof GeometryView) return geometryKey(value[STORE], value[ROW]);
  if (value instanceof Duration) return `for ${value.milliseconds}`;
  if (value instanceof CalendarDate || value instanceof NaiveDateTime) return `on ${value.getTime()}`;
  if (types.isDate(value)) return `at ${value.getTime()}`;
  if (Array.isArray(value) || types.isTypedArray(value)) {
    return `[${Array.from(value as ArrayLike<Value>, valueKey).join()}]`;
  }
  const entries = Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}:${valueKey(item)}`);
  return `{${entries.sort().join()}}`;
}

/** Geometries are equal as keys when they have the same type, structure and coordinates, in the same order. */
export function geometryKey(store: GeometryColumn, row: number): string {
  const { rowOffsets, partOffsets, ringOffsets, nesting } = store;
  let key = `<${store.types[row]}`;
  if (nesting)
    key += `:${nesting.outline.subarray(nesting.outlineOffsets[row], nesting.outlineOffsets[row + 1])}`;
  key = key.replace(/:$/, "");
  for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
    key += "|";
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      key += `(${store.xy.subarray(2 * ringOffsets[ring], 2 * ringOffsets[ring + 1])})`;
    }
  }
  [store.z, store.m].forEach((ordinates, i) => {
    if (!ordinates || !(store.dimsOf(row) & (1 << i))) return;
    key += `${"zm"[i]}${ordinates.subarray(store.firstVertex(row), store.firstVertex(row + 1))}`;
  });
  return `${key}>`;
}
