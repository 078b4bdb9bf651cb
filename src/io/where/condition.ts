export type Literal = string | number | bigint | boolean;
export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

export type Operand =
  { readonly kind: "column"; readonly name: string } | { readonly kind: "literal"; readonly value: Literal };

/**
 * A parsed `where`, with SQL's three-valued logic. A comparison of a column with a literal has the column on
 * the left. BETWEEN arrives as two comparisons. Case matters in names, in text and in LIKE; ILIKE ignores it.
 * A text literal compared with a date or time column is read as ISO 8601.
 */
export type Condition =
  | { readonly kind: "and" | "or"; readonly terms: readonly Condition[] }
  | { readonly kind: "not"; readonly term: Condition }
  | { readonly kind: "compare"; readonly column: string; readonly operator: Comparison; readonly to: Operand }
  | { readonly kind: "in"; readonly column: string; readonly values: readonly Literal[] }
  | { readonly kind: "like"; readonly column: string; readonly pattern: string; readonly ignoreCase: boolean }
  | { readonly kind: "null"; readonly column: string };

/** The names of the columns that a condition reads. */
export function columnsIn(condition: Condition): string[] {
  switch (condition.kind) {
    case "and":
    case "or":
      return condition.terms.flatMap(columnsIn);
    case "not":
      return columnsIn(condition.term);
    case "compare":
      return condition.to.kind === "column" ? [condition.column, condition.to.name] : [condition.column];
    default:
      return [condition.column];
  }
}
