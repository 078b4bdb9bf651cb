import { range } from "../../support/arrays.js";
import { plural } from "../../support/errors.js";
import type { Rules } from "../../support/options.js";
import type { Column } from "../../table/columns/index.js";
import type { RowIndex } from "../../table/row-index.js";
import type { Labelled, Table } from "../../table/table.js";
import { type Cells, cellsOf, printable } from "./cells.js";

/** How much of a table to write. */
export interface TableTextOptions {
  /** The most rows; the first and the last are kept. All by default. */
  max_rows?: number;
  /** The most columns; the first and the last are kept. All by default. */
  max_cols?: number;
  /** The most characters of a value. All by default. */
  max_colwidth?: number;
  /** Whether to write the rows' labels, as is done by default. */
  index?: boolean;
}
export const TABLE_TEXT_RULES: Rules<TableTextOptions> = {
  max_rows: "count",
  max_cols: "count",
  max_colwidth: "count",
  index: "boolean",
};

/** How much a table shows of itself: all of a short one, and the ends of a long one. */
export function glance(rows: number): TableTextOptions {
  return { max_rows: rows > 60 ? 10 : 60, max_cols: 20, max_colwidth: 50 };
}

export interface SheetColumn extends Cells {
  readonly name: string;
  /** Its type, and its CRS if it has one. */
  readonly description: string;
  readonly isLabel: boolean;
}

/** The part of a table that is shown, as text. */
export interface Sheet {
  readonly columns: readonly SheetColumn[];
  readonly rowCount: number;
  readonly footer: string;
}

export const GAP = "…";

/** The positions to show out of `count`, and where among them the rest are left out (-1 if none are). */
function ends(count: number, most: number): { kept: number[]; gapAt: number } {
  if (count <= most) return { kept: [...range(0, count)], gapAt: -1 };
  const head = Math.ceil(most / 2);
  return { kept: [...range(0, head), ...range(count - (most - head), count)], gapAt: head };
}

function crsName(column: Column): string {
  const crs = column.dtype === "geometry" ? column.crs : null;
  return crs === null
    ? "no CRS"
    : printable(crs.to_authority()?.join(":") ?? (crs.name === "unknown" ? crs.to_string() : crs.name), 60);
}

function sheetOf(
  named: readonly (readonly [string, Column])[],
  index: RowIndex,
  footer: string,
  options: TableTextOptions,
): Sheet {
  const {
    max_rows = Infinity,
    max_cols = Infinity,
    max_colwidth = Infinity,
    index: withLabels = true,
  } = options;
  const { kept, gapAt } = ends(index.size, max_rows);
  const longest = Math.max(2, max_colwidth);
  const shown = (name: string, column: Column, rows: number[], isLabel: boolean): SheetColumn => {
    const cells = cellsOf(column, rows, longest);
    if (gapAt >= 0) cells.texts.splice(gapAt, 0, GAP);
    const description = column.dtype === "geometry" ? `geometry, ${crsName(column)}` : column.dtype;
    return { ...cells, name: printable(name, Math.max(longest, 50)), description, isLabel };
  };
  const labels = withLabels
    ? index.take(kept).levels.map(({ name, column }) => shown(name ?? "", column, [...kept.keys()], true))
    : [];
  const across = ends(named.length, max_cols);
  const columns = across.kept.map((i) => shown(named[i][0], named[i][1], kept, false));
  const rowCount = kept.length + (gapAt >= 0 ? 1 : 0);
  if (across.gapAt >= 0) {
    const description = plural(named.length - columns.length, "more column");
    columns.splice(across.gapAt, 0, {
      name: GAP,
      description,
      texts: new Array(rowCount).fill(GAP),
      isNumeric: false,
      isLabel: false,
    });
  }
  return { columns: [...labels, ...columns], rowCount, footer };
}

export function frameSheet(table: Table, options: TableTextOptions): Sheet {
  const { geometryName, columns, size } = table;
  const facts = [`${plural(size, "row")} × ${plural(columns.size, "column")}`];
  if (geometryName !== null && geometryName !== "geometry")
    facts.push(`active geometry: ${printable(geometryName, 50)}`);
  if (geometryName !== null) facts.push(crsName(table.geometry()));
  return sheetOf([...columns], table.index, facts.join(", "), options);
}

export function seriesSheet({ name, column, index }: Labelled, options: TableTextOptions): Sheet {
  const facts = [
    plural(index.size, "value"),
    column.dtype,
    ...(column.dtype === "geometry" ? [crsName(column)] : []),
  ];
  return sheetOf([[name ?? "", column]], index, facts.join(", "), options);
}
