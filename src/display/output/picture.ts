import { readFileSync } from "node:fs";
import { GeonoteError, quote } from "../../support/errors.js";

const SIGNATURES: [RegExp, string][] = [
  [/^\x89PNG/, "image/png"],
  [/^\xff\xd8\xff/, "image/jpeg"],
  [/^GIF8/, "image/gif"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
  [/^(\xef\xbb\xbf)?\s*(<[?!].*)?<svg[\s>]/s, "image/svg+xml"],
];

export interface Picture {
  type: string;
  bytes: Buffer;
}

/** The picture in a file or in bytes, recognised by its content. */
export function pictureFrom(call: string, source: string | Uint8Array): Picture {
  const name = typeof source === "string" ? quote(source, 300) : "the data";
  let bytes: Buffer;
  try {
    bytes = typeof source === "string" ? readFileSync(source) : Buffer.from(source);
  } catch (cause) {
    const advice = /^https?:/i.test(String(source))
      ? "Download the picture first, and give its path or its bytes."
      : `Paths start from ${quote(process.cwd(), 300)}.`;
    throw new GeonoteError(`${call}: there is no file ${name} to read. ${advice}`, { cause });
  }
  const head = bytes.toString("latin1", 0, 4096);
  const type = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  if (!type) throw new GeonoteError(`${call}: ${name} is not a PNG, JPEG, GIF, WebP or SVG picture.`);
  return { type, bytes };
}

export function dataUrl({ type, bytes }: Picture): string {
  return `data:${type};base64,${bytes.toString("base64")}`;
}
