import { quote } from "../../support/errors.js";
import { damaged } from "../source/byte-source.js";
import { headerNumber } from "./raster-file.js";

/** The "name value" lines of a .hdr file or an ASCII grid. */
export class EsriHeader {
  private readonly fields = new Map<string, string>();

  constructor(
    private readonly source: { label: string },
    text: string,
  ) {
    for (const [, name, value] of text.matchAll(/^\s*([a-z_]+)[ \t]+(\S+)/gim))
      if (!this.fields.has(name.toLowerCase())) this.fields.set(name.toLowerCase(), value);
  }

  /** The value of the first of these names that is there, in lower case. */
  text(...names: string[]): string | undefined {
    return names.map((name) => this.fields.get(name)?.toLowerCase()).find((value) => value !== undefined);
  }

  number(name: string, otherwise?: number): number {
    const text = this.text(name);
    const value = text === undefined ? otherwise : headerNumber(text);
    if (value !== undefined && Number.isFinite(value)) return value;
    throw damaged(this.source, text === undefined ? `it gives no ${name}` : `its ${name} is ${quote(text)}`);
  }

  /** A whole number that is at least `least`. */
  size(name: string, otherwise?: number, least = 1): number {
    const value = this.number(name, otherwise);
    if (Number.isInteger(value) && value >= least) return value;
    throw damaged(this.source, `its ${name} is ${value}`);
  }

  /** The left or bottom edge, from `xllcorner` or `xllcenter`. */
  edge(axis: "x" | "y", cellSize: number): number {
    return this.text(`${axis}llcenter`)
      ? this.number(`${axis}llcenter`) - cellSize / 2
      : this.number(`${axis}llcorner`);
  }
}
