import { GeonoteError, quote } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import type { Comparison, Condition, Literal, Operand } from "./condition.js";

interface Token {
  kind: "text" | "name" | "word" | "number" | "symbol";
  text: string;
}

const TOKEN =
  /\s*(?:'(?<text>(?:[^']|'')*)'|"(?<name>(?:[^"]|"")*)"|(?<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(?<word>[\p{L}_][\p{L}\p{M}\p{N}_.]*)|(?<symbol><>|[<>!=]=|&&|\|\||\S))/giu;
const OPERATORS = new Map<string, Comparison>([
  ...(["=", "!=", "<", "<=", ">", ">="] as const).map((operator) => [operator, operator] as const),
  ["==", "="],
  ["<>", "!="],
]);
const MIRRORED: Record<Comparison, Comparison> = {
  "=": "=",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

/** Parses the part of an SQL query that follows WHERE. */
export function parseWhere(text: string, call: string): Condition {
  return new WhereParser(text, call).parse();
}

class WhereParser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(
    private readonly source: string,
    private readonly call: string,
  ) {
    this.tokens = Array.from(source.matchAll(TOKEN), ({ groups }) => {
      const [kind, text] = Object.entries(groups ?? {}).find(([, found]) => found !== undefined) as [
        Token["kind"],
        string,
      ];
      return {
        kind,
        text:
          kind === "text" ? text.replaceAll("''", "'") : kind === "name" ? text.replaceAll('""', '"') : text,
      };
    });
  }

  parse(): Condition {
    const condition = this.series("or", 0);
    if (this.at < this.tokens.length) this.fail("AND, OR or the end");
    return condition;
  }

  private series(kind: "and" | "or", depth: number): Condition {
    const terms: Condition[] = [];
    do terms.push(kind === "or" ? this.series("and", depth) : this.term(depth));
    while (this.take(kind) || this.take(kind === "or" ? "||" : "&&"));
    return terms.length === 1 ? terms[0] : { kind, terms };
  }

  private term(depth: number): Condition {
    checkLimit("max_nesting", depth, () => `${this.call}: where is nested ${depth} levels deep`);
    if (this.take("not")) return { kind: "not", term: this.term(depth + 1) };
    if (!this.take("(")) return this.test();
    const inner = this.series("or", depth + 1);
    this.expect(")");
    return inner;
  }

  private test(): Condition {
    const left = this.operand();
    const next = this.tokens[this.at];
    const operator = next?.kind === "symbol" ? OPERATORS.get(next.text) : undefined;
    if (operator !== undefined) {
      this.at++;
      const right = this.operand();
      if (left.kind === "column") return { kind: "compare", column: left.name, operator, to: right };
      if (right.kind === "column")
        return { kind: "compare", column: right.name, operator: MIRRORED[operator], to: left };
      this.at--;
    }
    if (left.kind !== "column") return this.fail("a comparison with a column");
    const isNullTest = this.take("is");
    const isNegated = this.take("not");
    if (isNullTest) this.expect("null");
    const term: Condition = isNullTest
      ? { kind: "null", column: left.name }
      : this.keywordTest(left.name, isNegated);
    return isNegated ? { kind: "not", term } : term;
  }

  private keywordTest(column: string, isNegated: boolean): Condition {
    if (this.take("in")) {
      const values: Literal[] = [];
      this.expect("(");
      do values.push(this.literal());
      while (this.take(","));
      this.expect(")");
      return { kind: "in", column, values };
    }
    if (this.take("between")) {
      const low: Condition = { kind: "compare", column, operator: ">=", to: this.operand() };
      this.expect("and");
      return { kind: "and", terms: [low, { kind: "compare", column, operator: "<=", to: this.operand() }] };
    }
    const ignoreCase = this.take("ilike");
    if (ignoreCase || this.take("like"))
      return { kind: "like", column, pattern: String(this.literal()), ignoreCase };
    if (isNegated) this.fail("IN, BETWEEN or LIKE");
    return { kind: "compare", column, operator: "=", to: { kind: "literal", value: true } };
  }

  private operand(): Operand {
    const token = this.tokens[this.at];
    const isName =
      token?.kind === "name" || (token?.kind === "word" && !/^(true|false|null|and|or)$/i.test(token.text));
    if (!isName) return { kind: "literal", value: this.literal() };
    this.at++;
    return { kind: "column", name: token.text };
  }

  private literal(): Literal {
    if (this.take("true")) return true;
    if (this.take("false")) return false;
    const token = this.tokens[this.at];
    if (token?.kind !== "text" && token?.kind !== "number") this.fail("a number or text in single quotes");
    this.at++;
    if (token.kind === "text") return token.text;
    return /^[-+]?\d+$/.test(token.text) && !Number.isSafeInteger(Number(token.text))
      ? BigInt(token.text)
      : Number(token.text);
  }

  private take(text: string): boolean {
    const token = this.tokens[this.at];
    const matches = (token?.kind === "word" || token?.kind === "symbol") && token.text.toLowerCase() === text;
    if (matches) this.at++;
    return matches;
  }

  private expect(text: string): void {
    if (!this.take(text)) this.fail(quote(text.toUpperCase()));
  }

  private fail(expected: string): never {
    const found = this.at < this.tokens.length ? quote(this.tokens[this.at].text) : "the end";
    throw new GeonoteError(
      `${this.call}: in where ${quote(this.source, 200)}, expected ${expected} but found ${found}. It takes SQL ` +
        `comparisons, such as pop > 1000 AND "county name" IN ('Kent', 'Bristol') AND note IS NOT NULL. For anything ` +
        "more, read the file and call filter(...).",
    );
  }
}
