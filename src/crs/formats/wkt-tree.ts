import { quote } from "../../support/errors.js";
import { limits } from "../../support/limits.js";

/** Why a definition cannot be read. The caller adds what was being read, and the fix. */
export class DefinitionFault extends Error {}

/** `KEYWORD["text", 1, word, CHILD[...]]`. A bare word is a node without items. */
export class WktNode {
  constructor(
    readonly keyword: string,
    readonly items: readonly (string | number | WktNode)[] = [],
  ) {}

  get name(): string {
    return typeof this.items[0] === "string" ? this.items[0] : "";
  }

  all(...keywords: string[]): WktNode[] {
    return this.items.filter(
      (item): item is WktNode =>
        item instanceof WktNode && (keywords.length === 0 || keywords.includes(item.keyword)),
    );
  }

  find(...keywords: string[]): WktNode | undefined {
    return this.all(...keywords)[0];
  }

  require(...keywords: string[]): WktNode {
    const found = this.find(...keywords);
    if (found === undefined)
      throw new DefinitionFault(`its ${this.keyword} has no ${keywords[0] ?? "content"}`);
    return found;
  }

  number(position: number): number {
    const item = this.items[position];
    if (typeof item !== "number") throw new DefinitionFault(`its ${this.keyword} lacks a number`);
    return item;
  }

  /** On one line, or with a line for each child if an indent is given. */
  format(indent?: string): string {
    if (this.items.length === 0) return this.keyword;
    const inner = indent === undefined ? undefined : `${indent}    `;
    const items = this.items.map((item) => {
      if (typeof item === "string") return `"${item.replaceAll('"', '""')}"`;
      if (typeof item === "number") return String(item).toUpperCase();
      return (inner !== undefined && item.items.length > 0 ? `\n${inner}` : "") + item.format(inner);
    });
    return `${this.keyword}[${items.join(",")}]`;
  }
}

/** A node of the items that are present. */
export function node(keyword: string, ...items: (string | number | WktNode | undefined | false)[]): WktNode {
  return new WktNode(
    keyword,
    items.filter((item) => item !== undefined && item !== false),
  );
}

/** Reads the first element. Esri writes a vertical system after it, which is left unread. */
export function parseWktTree(text: string): WktNode {
  const tokens = text.match(/"(?:[^"]|"")*"|“[^”]*”|[[\](),]|[^\s[\](),]+/g) ?? [];
  let at = 0;
  const next = (): string => {
    if (at === tokens.length) throw new DefinitionFault("it ends before its brackets close");
    return tokens[at++];
  };
  const readItem = (depth: number): string | number | WktNode => {
    if (depth > limits.max_nesting) throw new DefinitionFault("it is nested too deeply");
    const token = next();
    if (/^["“]/.test(token)) return token.slice(1, -1).replaceAll('""', '"');
    if (Number.isFinite(Number(token))) return Number(token);
    const items = [];
    if (tokens[at] === "[" || tokens[at] === "(") {
      let separator: string;
      at++;
      do items.push(readItem(depth + 1));
      while ((separator = next()) === ",");
      if (separator !== "]" && separator !== ")")
        throw new DefinitionFault(`a comma is missing before ${quote(separator)}`);
    }
    return new WktNode(token.toUpperCase(), items);
  };
  return readItem(0) as WktNode;
}
