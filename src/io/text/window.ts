import { isAscii, isUtf8 } from "node:buffer";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { asBuffer, type ByteSource, chunksOf, readHead, Spare } from "../source/byte-source.js";
import {
  encodingOption,
  guessEncoding,
  iconv,
  isMostlyUtf8,
  markedEncoding,
  unfinishedBytes,
  UTF8,
} from "./encoding.js";

/** A source's text as UTF-8 without a byte-order mark, whatever it was saved as. A chunk lasts until the next. */
export async function* utf8Chunks(source: ByteSource, named: string | undefined): AsyncGenerator<Buffer> {
  let encoding = markedEncoding(await readHead(source, 400)) ?? encodingOption(named);
  let decoder: ReturnType<ReturnType<typeof iconv>["getDecoder"]> | undefined;
  let carried: Buffer = Buffer.alloc(0);
  let hasShownUtf8 = false;
  let hasWarned = false;
  let offset = 0;
  for await (const raw of chunksOf(source, 0, source.size, new Spare())) {
    let chunk = carried.length > 0 ? Buffer.concat([carried, raw]) : asBuffer(raw);
    if (offset === 0 && encoding === UTF8 && chunk.toString("utf8", 0, 3) === "\ufeff")
      chunk = chunk.subarray(3);
    offset += raw.length;
    if (encoding === undefined || encoding === UTF8) {
      const whole = chunk.subarray(0, chunk.length - (offset < source.size ? unfinishedBytes(chunk) : 0));
      const isValid = isUtf8(whole);
      if (isValid || encoding === UTF8) {
        if (!isValid && !hasWarned)
          warn(
            `${source.label} has bytes that are not UTF-8, as in ${strayIn(whole)}. They were read as "\ufffd".`,
          );
        hasWarned ||= !isValid;
        hasShownUtf8 ||= !isAscii(whole);
        carried = Buffer.from(chunk.subarray(whole.length));
        yield isValid ? whole : Buffer.from(whole.toString());
        continue;
      }
      if (hasShownUtf8 || isMostlyUtf8(whole)) {
        throw new GeonoteError(
          `${source.label} mixes UTF-8 with another encoding, as in ${strayIn(whole)}. Correct that text, or ` +
            `pass { encoding: "utf-8" } to read such bytes as "\ufffd".`,
        );
      }
      encoding = guessEncoding(whole, source.label);
    }
    carried = Buffer.alloc(0);
    yield Buffer.from((decoder ??= iconv().getDecoder(encoding)).write(Buffer.from(chunk)));
  }
  yield Buffer.from(decoder?.end() ?? "");
}

function strayIn(bytes: Buffer): string {
  const text = bytes.toString();
  const at = text.indexOf("\ufffd");
  return quote(text.slice(Math.max(0, at - 20), at + 20));
}

/** A whole source as one string, for formats whose parser needs that. */
export async function readText(source: ByteSource, encoding?: string): Promise<string> {
  if (source.size > 500e6) {
    throw new GeonoteError(
      `${source.label} is over 500 MB, too large for its format. Convert it to GeoPackage or Parquet.`,
    );
  }
  let text = "";
  for await (const chunk of utf8Chunks(source, encoding)) text += chunk.toString();
  return text;
}

/**
 * A stretch of UTF-8 text that slides along a source. A parser that runs into `end` in the middle of a record
 * calls `slide` and parses that record again, so that its inner loops never wait.
 */
export class TextWindow {
  /** The parser's own copy. A zero byte follows `end`, which stops every scan without a bounds check. */
  bytes: Buffer = Buffer.alloc(1);
  end = 0;
  /** Whether the text ends at `end`. */
  isLast = false;
  /** How many bytes of text lie before the window. */
  offset = 0;
  private readonly chunks: AsyncGenerator<Buffer>;

  constructor(
    readonly source: ByteSource,
    encoding: string | undefined,
  ) {
    this.chunks = utf8Chunks(source, encoding);
  }

  /** The share of the source that has been loaded. */
  get fraction(): number {
    return Math.min(1, (this.offset + this.end) / this.source.size);
  }

  /** Drops what lies before `start` and loads more: at least as much again, so that a huge record stays linear. */
  async slide(start: number): Promise<void> {
    const pieces = [this.bytes.subarray(start, this.end)];
    let added = 0;
    while (added <= pieces[0].length && !this.isLast) {
      const next = await this.chunks.next();
      if (next.done) this.isLast = true;
      else {
        added += next.value.length;
        pieces.push(added > pieces[0].length ? next.value : Buffer.from(next.value));
      }
    }
    this.offset += start;
    this.end = pieces[0].length + added;
    if (this.end >= 2 ** 31 - 1)
      throw new GeonoteError(`${this.source.label} has a single record of over 1 GB. Split it.`);
    this.bytes = Buffer.concat(pieces, this.end + 1);
  }
}
