import { INSPECT } from "../support/mime.js";
import { type Column, columnFromValues, type Value } from "./columns/index.js";
import { isBuiltInConverter, MissingWatch } from "./missing-watch.js";
import { inheritCrs } from "./reduce/aggregate.js";
import type { Labelled, Table } from "./table.js";

/** A row of a frame: its values by column name. */
export type Row = Record<string, Value>;

/** A function of a row and its position, which counts from 0. */
export type RowFunction<Result = Value> = (row: Row, position: number) => Result;

class RowPointer {
  constructor(readonly position: number) {}

  // `console.log` looks past a proxy to its target, but calls this on the proxy.
  [INSPECT](): Row {
    return { ...this };
  }
}

/** Names that the language and its tools look for on any object. */
const PROBED = new Set(["then", "toJSON", "length", "href", "nodeType", "$$typeof", "asymmetricMatch"]);

/**
 * Gives rows for callbacks. Each is a proxy, so that only the columns a callback reads are decoded, and a
 * misspelt name is an error rather than `undefined`. Named index levels can be read too.
 */
function rowViews(
  table: Table,
  watch: MissingWatch,
  onGeometry?: (column: Column) => void,
): (position: number) => Row {
  const readable = new Map<string | symbol | null, Column>(table.columns);
  if (!table.index.isRange)
    for (const { name, column } of table.index.levels) if (!readable.has(name)) readable.set(name, column);
  const handler: ProxyHandler<RowPointer> = {
    get({ position }, name) {
      const column = readable.get(name);
      if (column !== undefined) {
        if (column.dtype === "geometry") onGeometry?.(column);
        const value = column.get(position);
        if (value === null) watch.sawMissing(column, name as string);
        return value;
      }
      if (name === INSPECT) return RowPointer.prototype[INSPECT];
      if (typeof name === "symbol" || name in Object.prototype || PROBED.has(name))
        return Reflect.get({}, name);
      return table.column(name);
    },
    has: (_, name) => readable.has(name),
    ownKeys: () => table.names,
    getPrototypeOf: () => Object.prototype,
    getOwnPropertyDescriptor({ position }, name) {
      const column = table.columns.get(name as string);
      return column && { value: column.get(position), enumerable: true, configurable: true };
    },
    set(_, name) {
      throw new TypeError(
        `A row cannot be changed. Use assign({ ${String(name)}: (row) => ... }) to make a new frame.`,
      );
    },
  };
  return (position) => new Proxy(new RowPointer(position), handler);
}

/** Turns a function of a row into a function of its position. */
export function rowCaller(
  table: Table,
  compute: RowFunction,
  onGeometry?: (column: Column) => void,
): (row: number) => Value {
  const watch = new MissingWatch(compute);
  const rowAt = rowViews(table, watch, onGeometry);
  return (row) => watch.checked(compute(rowAt(row), row), row);
}

/** Turns a function of a value into a function of its position. `Math.log` and the like keep missing values missing. */
export function valueCaller(
  { column, name }: Labelled,
  compute: (value: Value, position: number) => Value,
): (row: number) => Value {
  if (isBuiltInConverter(compute))
    return (row) => (column.isNull(row) ? null : (compute as (value: Value) => Value)(column.get(row)));
  const watch = new MissingWatch(compute);
  return (row) => {
    const value = column.get(row);
    if (value === null) watch.sawMissing(column, name);
    return watch.checked(compute(value, row), row);
  };
}

/** What a callback gives for each row. Geometries take the CRS of the geometry column that it read. */
export function mapRows(table: Table, compute: RowFunction): Column {
  let source: Column | undefined;
  const resultAt = rowCaller(table, compute, (column) => (source ??= column));
  const values = new Array<Value>(table.size);
  for (let row = 0; row < values.length; row++) values[row] = resultAt(row);

  return inheritCrs(columnFromValues(values), source);
}
