import { describeValue, didYouMean, GeonoteError, quote } from "../../support/errors.js";
import type { GeometryBuilder } from "../builder.js";
import type { GeometryColumn } from "../column.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  POINT,
  singleType,
  TYPE_NAMES,
  XY,
} from "../types.js";
import {
  checkNesting,
  closesRings,
  type DecodeOptions,
  decodeValues,
  HOLES_WITHOUT_SHELL,
  lineProblem,
  ringProblem,
} from "./decode.js";

const KEYWORDS = TYPE_NAMES.map((name) => name?.toUpperCase() ?? "");
const TAGS = ["", "Z", "M", "ZM"];
const UNKNOWN_DIMS = -1;
const WORD = /[a-z]*/iy;
const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf(?:inity)?)(?=[\s,)]|$)/iy;
const SRID = /\s*SRID=(-?\d+);/iy;

/** Appends WKT or PostGIS's EWKT to a builder. After it throws, call the builder's `abandonRow` to carry on. */
export class WktReader {
  /** The SRID of the latest geometry, or 0 if it had none. */
  srid = 0;
  private text = "";
  private at = 0;
  private dims = UNKNOWN_DIMS;

  constructor(
    private readonly builder: GeometryBuilder,
    private readonly options: DecodeOptions = {},
  ) {}

  read(text: string): void {
    this.text = text;
    SRID.lastIndex = 0;
    const prefix = SRID.exec(text);
    this.srid = Number(prefix?.[1] ?? 0);
    this.at = prefix?.[0].length ?? 0;
    this.geometry(0);
    if (this.peek() !== "") this.expected("the end of the text");
    // Ended only now, so that trailing text leaves a row that can still be abandoned.
    this.builder.end();
  }

  /** Reads a geometry and leaves it open. */
  private geometry(depth: number): void {
    const { builder } = this;
    const type = this.keyword();
    builder.begin(type, Math.max(XY, this.dims));
    if (type === COLLECTION) {
      checkNesting(depth + 1);
      this.list(() => {
        this.geometry(depth + 1);
        builder.end();
      });
    } else if (isMulti(type)) {
      this.list(() => {
        // The points of a multipoint may come without brackets.
        if (singleType(type) === POINT && !/[(e]/i.test(this.peek())) this.position();
        else this.part(singleType(type));
        builder.endPart();
      });
    } else {
      this.part(type);
    }
  }

  private keyword(): number {
    const word = this.peekWord();
    const name = word.replace(/Z?M?$/, "");
    const type = KEYWORDS.indexOf(name);
    if (type < 1) {
      const curved = /CIRCULAR|CURVE|SURFACE/.test(word);
      const hint = curved ? " Curved types are not supported." : word && didYouMean(word, KEYWORDS.slice(1));
      this.expected("a geometry type such as POINT", hint);
    }
    this.at += word.length;
    let tag = word.slice(name.length);
    if (tag === "" && TAGS.includes(this.peekWord())) {
      tag = this.peekWord();
      this.at += tag.length;
    }
    this.dims = tag === "" ? UNKNOWN_DIMS : TAGS.indexOf(tag);
    return type;
  }

  private part(type: number): void {
    const { builder } = this;
    const first = builder.vertexCount;
    if (type === POINT) {
      if (!this.open()) return;
      this.position();
      if (!this.take(")")) this.expected('")"');
    } else if (type === LINE_STRING) {
      this.list(() => this.position());
      this.check(lineProblem(builder, first));
    } else if (type === LINEAR_RING) {
      this.list(() => this.position());
      this.check(ringProblem(builder, first, closesRings(this.options)));
    } else {
      let rings = 0;
      this.list(() => {
        const start = builder.vertexCount;
        this.part(LINEAR_RING);
        if (rings++ > 0 && start === first && builder.vertexCount > start) this.check(HOLES_WITHOUT_SHELL);
        builder.endRing();
      });
    }
  }

  private position(): void {
    const x = this.number();
    const y = this.number();
    if (this.dims === XY) return this.builder.vertex(x, y);
    if (this.dims !== UNKNOWN_DIMS) {
      const z = this.dims & HAS_Z ? this.number() : NaN;
      return this.builder.vertexZM(x, y, z, this.dims & HAS_M ? this.number() : NaN);
    }
    // Without a tag, the first position says how many ordinates there are.
    const extra: number[] = [];
    while (extra.length < 2 && !",)".includes(this.peek())) extra.push(this.number());
    this.dims = [XY, HAS_Z, HAS_Z | HAS_M][extra.length];
    this.builder.addDims(this.dims);
    this.builder.vertexZM(x, y, extra[0] ?? NaN, extra[1] ?? NaN);
  }

  private list(item: () => void): void {
    if (!this.open()) return;
    do item();
    while (this.take(","));
    if (!this.take(")")) this.expected('"," or ")"');
  }

  /** Takes "(" and gives true, or EMPTY and gives false. */
  private open(): boolean {
    if (this.take("(")) return true;
    if (this.peekWord() !== "EMPTY") this.expected('"(" or EMPTY');
    this.at += "EMPTY".length;
    return false;
  }

  private number(): number {
    this.peek();
    NUMBER.lastIndex = this.at;
    if (!NUMBER.test(this.text)) this.expected("a number");
    const token = this.text.slice(this.at, NUMBER.lastIndex);
    this.at = NUMBER.lastIndex;
    const value = Number(token);
    return Number.isNaN(value) ? Number(token.replace(/inf.*/i, "Infinity")) : value;
  }

  private peek(): string {
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
    return this.text.charAt(this.at);
  }

  private peekWord(): string {
    this.peek();
    WORD.lastIndex = this.at;
    return WORD.exec(this.text)?.[0].toUpperCase() ?? "";
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private expected(what: string, hint = ""): void {
    const found =
      this.peek() === "" ? "the end of the text" : quote(this.text.slice(this.at, this.at + 30), 24);
    this.check(`expected ${what}, but found ${found}`, hint);
  }

  private check(problem: string | null, hint = ""): void {
    if (problem !== null)
      throw new GeonoteError(`Invalid WKT at character ${this.at + 1}: ${problem}.${hint}`);
  }
}

export function columnFromWkt(values: ArrayLike<unknown>, options: DecodeOptions = {}): GeometryColumn {
  return decodeValues(values, options, (builder) => {
    const reader = new WktReader(builder, options);
    return (value) => reader.read(wktText(value));
  });
}

export function wktText(value: unknown): string {
  if (typeof value === "string") return value;
  throw new GeonoteError(`WKT must be text, but it is ${describeValue(value)}.`);
}
