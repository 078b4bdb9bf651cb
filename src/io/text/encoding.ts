import { isAscii, isUtf8 } from "node:buffer";
import type * as Chardet from "chardet";
import type Iconv from "iconv-lite";
import { GeonoteError, quote } from "../../support/errors.js";
import { lazyModule } from "../../support/lazy.js";
import { warn } from "../../support/warnings.js";

export const UTF8 = "utf-8";
export const iconv: () => typeof Iconv = lazyModule("iconv-lite");
const chardet = lazyModule<typeof Chardet>("chardet");

const SAMPLE_BYTES = 20_000;
const CODE_PAGES: Record<string, string> = {
  65001: UTF8,
  1200: "utf-16le",
  1201: "utf-16be",
  10000: "macintosh",
  20866: "koi8-r",
  28591: "iso-8859-1",
  28592: "iso-8859-2",
  28605: "iso-8859-15",
  54936: "gb18030",
};

/** The encoding that a name stands for, however it is spelled ("ANSI 1252", "88591", "utf8"), or `null`. */
export function encodingNamed(name: string): string | null {
  const plain = name.trim().toLowerCase();
  if (/^utf[-_ ]?8([-_ ]?(sig|bom))?$/.test(plain)) return UTF8;
  const isoPart = /^(?:iso)?[-_ ]?8859[-_ ]?(\d+)$/.exec(plain)?.[1];
  const page = /^(?:ansi|oem|cp|windows|win|ibm)?[-_ ]?(\d+)$/.exec(plain)?.[1];
  let encoding = plain;
  if (isoPart) encoding = `iso-8859-${isoPart}`;
  else if (page) encoding = CODE_PAGES[page] ?? (page.startsWith("125") ? `windows-${page}` : `cp${page}`);
  else if (/^mac[-_ ]?roman$/.test(plain)) encoding = "macintosh";
  return !/^(hex|base64)$/.test(encoding) && iconv().encodingExists(encoding) ? encoding : null;
}

/** The encoding that an `encoding` option names. */
export function encodingOption(name: string | undefined): string | undefined {
  if (name === undefined) return undefined;
  const encoding = encodingNamed(name);
  if (encoding !== null) return encoding;
  throw new GeonoteError(
    `There is no encoding ${quote(name)}. Common ones are "utf-8", "windows-1252", "utf-16" and "gbk".`,
  );
}

/** The encoding that a byte-order mark, or the zero bytes of UTF-16, give away. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const [a, b, c, d] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return UTF8;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32be";
  const zeros = [0, 0];
  const length = Math.min(head.length, 400);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i & 1]++;
  if (length < 4 || Math.min(...zeros) > length / 50 || Math.max(...zeros) < length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

export function decodeText(bytes: Buffer, encoding: string): string {
  return encoding === UTF8 || isAscii(bytes) ? bytes.toString() : iconv().decode(bytes, encoding);
}

/** The bytes of a text, or an error if the encoding has no place for one of its characters. */
export function encodeText(text: string, encoding: string, where: () => string): Buffer {
  if (encoding === UTF8) return Buffer.from(text);
  const bytes = iconv().encode(text, encoding, { addBOM: false });
  const back = iconv().decode(bytes, encoding, { stripBOM: false });
  if (back === text) return bytes;
  const lost = [...text].find((character) => !back.includes(character)) ?? text;
  throw new GeonoteError(
    `${where()} holds ${quote(lost)}, which ${encoding} cannot store. Leave out encoding to write UTF-8.`,
  );
}

/** How many bytes at the end belong to a UTF-8 character that is cut short. */
export function unfinishedBytes(bytes: Uint8Array, end = bytes.length): number {
  for (let back = 1; back <= 3 && back <= end; back++) {
    const byte = bytes[end - back];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) > back ? back : 0;
  }
  return 0;
}

/** Whether bytes that are not all UTF-8 are so but for a few strays. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  const foreign = bytes.toString().replace(/\p{ASCII}+/gu, "");
  return foreign.replaceAll("\ufffd", "").length > foreign.length * 0.7;
}

/** Guesses the legacy encoding of some text, and warns with a word from it, so that the user can judge. */
export function guessEncoding(
  bytes: Buffer,
  label: string,
  reason = "is not in UTF-8 and does not name its encoding",
): string {
  const words = foreignWords(bytes);
  const sample = Buffer.from(words.join(" "), "latin1");
  const encoding = isUtf8(sample)
    ? UTF8
    : isLatinScript(words)
      ? likeliestLatin(sample)
      : likeliestOther(sample);
  const example = decodeText(Buffer.from(words[0] ?? "", "latin1"), encoding);
  warn(
    `${label} ${reason}, so it was read as ${encoding}, which gives ${quote(example, 40)}. ` +
      `If that looks wrong, name the encoding, as in { encoding: "windows-1250" }.`,
  );
  return encoding;
}

/** The words that are not ASCII, with a character for each byte. */
function foreignWords(bytes: Buffer): string[] {
  const words: string[] = [];
  for (let at = 0, taken = 0; at < bytes.length && taken < SAMPLE_BYTES; at++) {
    if (bytes[at] < 0x80) continue;
    let start = at;
    while (start > 0 && at - start < 30 && bytes[start - 1] >= 0x40) start--;
    while (at < bytes.length && at - start < SAMPLE_BYTES && bytes[at] >= 0x40) at++;
    words.push(bytes.toString("latin1", start, at));
    taken += at - start;
  }
  return words;
}

/** In languages written in Latin letters, accented ones are the minority within a word. */
function isLatinScript(words: string[]): boolean {
  const letters = words.filter((word) => word.length > 1).join("");
  return letters.replace(/[^\x80-\xff]/g, "").length <= letters.length * 0.45;
}

/** Each code page with the accented letters of the languages that it serves. The first wins a tie. */
const LATIN_PAGES: [string, string[]][] = [
  ["windows-1252", ["àâçéèêëîïôùûüœäößáíóúñãõìòåæøðýþ°²³µ€£’‘“”–—«»"]],
  ["windows-1250", ["ąćęłńóśźż", "áčďéěíňóřšťúůýžľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"]],
  ["windows-1254", ["çğıİöşüâ"]],
  ["macintosh", ["àâçéèêëîïôùûüäößáíóúñãõåæø"]],
  ["cp850", ["àâçéèêëîïôùûüäößáíóúñãõåæø"]],
];

function likeliestLatin(sample: Buffer): string {
  let best = { encoding: "", score: -1 };
  for (const [encoding, alphabets] of LATIN_PAGES) {
    const text = iconv().decode(sample, encoding);
    // A capital after a small letter is a sign of the wrong page.
    const letters = [...text.replace(/(?<=\p{Ll})\p{Lu}|\p{ASCII}/gu, "").toLowerCase()];
    const score = Math.max(
      ...alphabets.map((alphabet) => letters.filter((letter) => alphabet.includes(letter)).length),
    );
    if (score > best.score * 1.05) best = { encoding, score };
  }
  return best.encoding;
}

function likeliestOther(sample: Buffer): string {
  const readable = chardet()
    .analyse(sample)
    .map((match) => encodingNamed(match.name))
    .find(
      (encoding) =>
        encoding !== null &&
        !/^(utf|ascii)/.test(encoding) &&
        !decodeText(sample, encoding).includes("\ufffd"),
    );
  return readable ?? "windows-1252";
}
