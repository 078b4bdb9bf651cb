import { GeonoteError, quote } from "../../support/errors.js";
import type { Condition } from "../where/condition.js";
import type { CellType } from "./cells.js";

/** The name of a table or a column, as SQL. */
export function sqlName(name: string): string {
  if (name.includes("\0"))
    throw new GeonoteError(
      `The name ${quote(name)} has a NUL character, which SQL does not allow. Rename it.`,
    );
  return `"${name.replaceAll('"', '""')}"`;
}

/** Text as SQLite's literal, for the places that take no parameters. */
export function sqlText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** SQLite compares names without regard to the case of ASCII letters. */
export function folded(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

const DECLARED: [RegExp, CellType | null][] = [
  [/^JSON/, "json"],
  [/BOOL/, "bool"],
  [/^(DATETIME|TIMESTAMP)/, "datetime"],
  [/^DATE$/, "date"],
  [/POINT/, null],
  [/INT/, "integer"],
  [/CHAR|CLOB|TEXT/, "text"],
  [/BLOB/, "binary"],
  [/REAL|FLOA|DOUB/, "float"],
];

export function cellTypeOf(declared: string | null): CellType | null {
  return DECLARED.find(([pattern]) => pattern.test(declared?.toUpperCase() ?? ""))?.[1] ?? null;
}

/**
 * SQL that keeps at least the rows that meet the condition, or `null` if it would keep all. Only comparisons
 * that SQLite and geonote agree on are passed down. Their values are added to `parameters`.
 */
export function sqlFilter(
  condition: Condition,
  types: ReadonlyMap<string, CellType | null>,
  parameters: unknown[],
): string | null {
  const compare = (column: string, operator: string, values: readonly unknown[]): string | null => {
    const type = types.get(column);
    const isNumber = (value: unknown): boolean => typeof value === "number" && Math.abs(value) < 2 ** 53;
    const agrees =
      type === "text"
        ? /^(=|IN)$/.test(operator) && values.every((value) => typeof value === "string")
        : (type === "integer" || type === "float") && values.every(isNumber);
    if (!agrees || parameters.length + values.length > 500) return null;
    return `${sqlName(column)} ${operator} (${values.map((value) => `?${parameters.push(value)}`)})`;
  };
  if (condition.kind === "in") return compare(condition.column, "IN", condition.values);
  if (condition.kind === "compare") {
    return condition.to.kind === "literal"
      ? compare(condition.column, condition.operator, [condition.to.value])
      : null;
  }
  if (condition.kind !== "and" && condition.kind !== "or") return null;
  const before = parameters.length;
  const terms = condition.terms
    .map((term) => sqlFilter(term, types, parameters))
    .filter((term) => term !== null);
  if (terms.length === condition.terms.length || (terms.length > 0 && condition.kind === "and")) {
    return `(${terms.join(` ${condition.kind} `)})`;
  }
  parameters.length = before;
  return null;
}
