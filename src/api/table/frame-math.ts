import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { alignIndexes } from "../../table/align.js";
import { constantColumn } from "../../table/columns/build.js";
import type { Column } from "../../table/columns/index.js";
import { calculate, type Operator } from "../../table/compute/arithmetic.js";
import { Table } from "../../table/table.js";
import { FrameBase, TABLE } from "../internal.js";
import { columnOn, hasLabels, isValues } from "./inputs.js";
import { frameLike, indexOfNames, mapColumns, reducibleNames } from "./results.js";
import type { Operand } from "./series-math.js";

/** Options of a frame's arithmetic. */
export interface FrameArithmeticOptions {
  /** A series or array has a value for each column (1, the default) or for each row (0). */
  axis?: 0 | 1;
}

function betweenTables(operator: Operator, a: Table, b: Table): Table {
  const { index, ...rows } = alignIndexes(a.index, b.index);
  const [left, right] = [rows.left ? a.take(rows.left) : a, rows.right ? b.take(rows.right) : b];
  const names = [...new Set([...a.names, ...b.names])];
  const columnOf = (table: Table, name: string): Column =>
    table.columns.get(name) ?? constantColumn(null, index.size);
  return new Table(
    names.map((name) => [name, calculate(operator, columnOf(left, name), columnOf(right, name))]),
    { index },
  );
}

function arithmetic<T extends FrameBase>(
  owner: T,
  operator: Operator,
  other: unknown,
  options?: FrameArithmeticOptions,
): T {
  const { axis = 1 } = checkOptions(operator, options, { axis: [0, 1] });
  const table = owner[TABLE];
  if (other instanceof FrameBase) return frameLike(owner, betweenTables(operator, table, other[TABLE]));
  const names = reducibleNames(table);
  const isByColumn = axis === 1 && isValues(other);
  if (isByColumn && hasLabels(other) && !other.index.to_list().some((label) => table.columns.has(label))) {
    throw new GeonoteError(
      `${operator}: the labels of the series are not the names of the columns. To pair it with the rows, pass { axis: 0 }.`,
    );
  }
  const operand = columnOn(
    other,
    isByColumn ? indexOfNames(names) : table.index,
    `${operator}: the other side`,
  );
  return mapColumns(owner, ({ column, name }) => {
    if (column.dtype === "geometry") return column;
    return calculate(
      operator,
      column,
      isByColumn ? operand.take(new Int32Array(table.size).fill(names.indexOf(name as string))) : operand,
    );
  });
}

/** Arithmetic on every column but the geometries, with a value, a series or another frame. */
export abstract class FrameMath extends FrameBase {
  /** `a + b` in every column. Two frames are paired by label and by column name. */
  add(other: Operand, options?: FrameArithmeticOptions): this {
    return arithmetic(this, "add", other, options);
  }

  /** `a - b` in every column: `df.sub(df.mean())` centres each. */
  sub(other: Operand, options?: FrameArithmeticOptions): this {
    return arithmetic(this, "sub", other, options);
  }

  /** `a * b` in every column. */
  mul(other: Operand, options?: FrameArithmeticOptions): this {
    return arithmetic(this, "mul", other, options);
  }

  /** `a / b` in every column: `df.div(df.sum({ axis: 1 }), { axis: 0 })` gives each row's shares. */
  div(other: Operand, options?: FrameArithmeticOptions): this {
    return arithmetic(this, "div", other, options);
  }
}
