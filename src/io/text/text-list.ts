import { grown, IntList, trimmed } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { Utf8Dictionary } from "../../table/columns/index.js";
import { enlarged, mixed } from "../../table/keys/hash.js";

/** Longer texts seldom repeat, and cost more to compare. */
const LONGEST_SHARED = 64;
/** Repeats are looked for until this many texts have come and nearly all were new. */
const FAIR_TRIAL = 16_384;

/**
 * Collects texts as bytes, end to end, for the dictionary of a string column. A text that repeats is kept once
 * where that is cheap, which saves memory and makes grouping and merging quick.
 */
export class TextList {
  private bytes: Uint8Array = new Uint8Array(256);
  private length = 0;
  private readonly offsets = new IntList();
  /** A hash table of (hash, code + 1); `null` once the column has shown that its texts do not repeat. */
  private slots: Int32Array | null = new Int32Array(64);
  private repeats = 0;

  constructor() {
    this.offsets.push(0);
  }

  /** Adds a text and returns its code. */
  add(source: Uint8Array, start: number, end: number): number {
    const { slots } = this;
    if (slots === null || end - start > LONGEST_SHARED) return this.append(source, start, end);
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at], 0x01000193);
    hash = mixed(hash);
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash || !this.holds(slots[slot + 1] - 1, source, start, end)) continue;
      this.repeats++;
      return slots[slot + 1] - 1;
    }
    const code = this.append(source, start, end);
    slots[slot] = hash;
    slots[slot + 1] = code + 1;
    if (code >= FAIR_TRIAL && this.repeats * 16 < code) this.slots = null;
    else if (code * 4 > slots.length) this.slots = enlarged(slots);
    return code;
  }

  finish(): Utf8Dictionary {
    return new Utf8Dictionary(trimmed(this.bytes, this.length), this.offsets.finish());
  }

  private holds(code: number, source: Uint8Array, start: number, end: number): boolean {
    const { bytes } = this;
    let at = this.offsets.values[code];
    if (this.offsets.values[code + 1] - at !== end - start) return false;
    while (start < end) if (bytes[at++] !== source[start++]) return false;
    return true;
  }

  private append(source: Uint8Array, start: number, end: number): number {
    let at = this.length;
    this.length += end - start;
    if (this.length >= 2 ** 31)
      throw new GeonoteError("A column holds over 2 GB of text. Read the file in parts, with read_batches.");
    if (this.length > this.bytes.length) this.bytes = grown(this.bytes, this.length);
    const { bytes } = this;
    if (end - start > 48) bytes.set(source.subarray(start, end), at);
    else while (start < end) bytes[at++] = source[start++];
    this.offsets.push(this.length);
    return this.offsets.length - 2;
  }
}
