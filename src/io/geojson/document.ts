import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { damaged } from "../source/byte-source.js";
import type { TextWindow } from "../text/window.js";
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  JsonCursor,
  JsonFault,
  OPEN_ARRAY,
  OPEN_OBJECT,
} from "./cursor.js";
import { FeatureRows } from "./features.js";

/** A fault this near the end of the window may be only a word cut in two. */
const LONGEST_WORD = 10;

/** Where the parser is: between top-level values, in a top-level array, in a collection's members or its features. */
type Place = "top" | "array" | "members" | "features";

/**
 * Walks JSON text of any size: one value or a sequence, each a collection, a feature, a geometry, a plain
 * record, or an array of those. Each step is all or nothing, and is repeated if the window ends within it.
 */
export class JsonDocument {
  readonly rows: FeatureRows;
  /** The members of the collection, beside its features. */
  readonly members = new Map<string, unknown>();
  /** Whether all there is so far is one object that is no GeoJSON. */
  isLoneRecord = false;
  private readonly cursor: JsonCursor;
  private place: Place = "top";
  private outerPlace: Place = "top";
  /** Whether an item has been read since the latest opening bracket. */
  private isAfterItem = false;
  private topValues = 0;

  constructor(
    private readonly window: TextWindow,
    wanted: ReadonlySet<string> | null,
  ) {
    this.cursor = new JsonCursor(window.source.label);
    this.rows = new FeatureRows(this.cursor, wanted, window.source.label);
  }

  /** Reads until there are `count` rows. Says whether there may be more. */
  async read(count: number, progress: (fraction: number) => void): Promise<boolean> {
    const { cursor, window } = this;
    while (!this.readLoaded(count)) {
      if (window.isLast) return false;
      await window.slide(cursor.at);
      [cursor.bytes, cursor.at] = [window.bytes, 0];
      progress(window.fraction);
    }
    return true;
  }

  /** False if the window ran out first. */
  private readLoaded(count: number): boolean {
    const { cursor, window } = this;
    let start = cursor.at;
    try {
      for (; this.rows.size < count; start = cursor.at) {
        if (this.place === "top" && cursor.peek() === 0 && cursor.at >= window.end) return false;
        this.step();
      }
      return true;
    } catch (error) {
      if (!(error instanceof JsonFault)) throw error;
      if (window.isLast || cursor.at < window.end - LONGEST_WORD) throw this.explain(error);
      cursor.at = start;
      return false;
    }
  }

  private step(): void {
    const { cursor, place } = this;
    if (place === "top") {
      if (cursor.peek() === COMMA && this.topValues > 0) return void cursor.at++;
      if (cursor.peek() === OPEN_ARRAY) this.open(OPEN_ARRAY, "array");
      else this.item();
      this.isLoneRecord = ++this.topValues === 1 && this.place === "top" && !this.rows.isSpatial;
      return;
    }
    const close = place === "members" ? CLOSE_OBJECT : CLOSE_ARRAY;
    if (this.isAfterItem && cursor.peek() !== close) cursor.more(close);
    if (cursor.peek() === close) {
      cursor.at++;
      this.place = place === "features" ? "members" : place === "members" ? this.outerPlace : "top";
      this.isAfterItem = true;
    } else if (place === "features") {
      this.rows.add("feature");
      this.isAfterItem = true;
    } else if (place === "members") this.member();
    else this.item();
  }

  private item(): void {
    const kind = this.rows.kindAhead();
    if (kind === "collection") {
      this.outerPlace = this.place;
      return this.open(OPEN_OBJECT, "members");
    }
    this.rows.add(kind);
    this.isAfterItem = true;
  }

  private member(): void {
    const { cursor, members } = this;
    const { label } = this.window.source;
    cursor.key();
    const name = cursor.text();
    if (name === "features" && cursor.peek() === OPEN_ARRAY) return this.open(OPEN_ARRAY, "features");
    const value = cursor.value();
    if (name === "crs" && members.has(name) && JSON.stringify(members.get(name)) !== JSON.stringify(value)) {
      throw new GeonoteError(
        `${label} holds collections in different CRSs. Split it, and read each on its own.`,
      );
    }
    if ((name === "exceededTransferLimit" ? value : value?.exceededTransferLimit) === true) {
      warn(
        `${label} holds only part of its layer: the service that made it reached its limit of features. Ask for the rest with resultOffset.`,
      );
    }
    members.set(name, value);
    this.rows.isSpatial ||= value === "FeatureCollection";
    this.isAfterItem = true;
  }

  private open(bracket: number, place: Place): void {
    this.cursor.expect(bracket);
    this.place = place;
    this.isAfterItem = false;
  }

  private explain(fault: JsonFault): GeonoteError {
    const { at, bytes } = this.cursor;
    const { source, end, offset } = this.window;
    if (at >= end) return damaged(source, "its JSON ends too soon");
    const found = quote(bytes.toString("utf8", at, Math.min(end, at + 40)), 30);
    const place =
      offset === 0
        ? `line ${bytes.toString("latin1", 0, at).split("\n").length}`
        : `byte ${(offset + at).toLocaleString("en-US")}`;
    return new GeonoteError(
      `${source.label} is not valid GeoJSON: at ${place}, ${fault.message} but found ${found}. Correct it, or export it again.`,
    );
  }
}
