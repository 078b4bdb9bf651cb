import { isAscii, isUtf8 } from "node:buffer";
import { quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type ByteSource, readHead } from "../source/byte-source.js";
import { encodingNamed, encodingOption, guessEncoding, isMostlyUtf8, UTF8 } from "../text/encoding.js";

/** The values of a dBASE header's language byte, by code page. */
const LANGUAGE_BYTES: Record<string, number[]> = {
  437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  737: [0x6a, 0x86],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  857: [0x6b, 0x88],
  860: [0x24],
  861: [0x67],
  863: [0x1c, 0x6c],
  865: [0x08, 0x17, 0x66],
  866: [0x26, 0x65],
  874: [0x50, 0x7c],
  932: [0x13, 0x7b],
  936: [0x4d, 0x7a],
  949: [0x4e, 0x79],
  950: [0x4f, 0x78],
  1250: [0xc8],
  1251: [0xc9],
  1252: [0x03, 0x58, 0x59],
  1253: [0xcb],
  1254: [0xca],
  1255: [0x7d],
  1256: [0x7e],
  1257: [0xcc],
  10000: [0x04],
};

/** Given some of a table's text, says which encoding it is in. The first answer that matters is kept. */
export type EncodingChoice = (text: Buffer) => string;

/**
 * The option wins, then the .cpg, then the language byte, then a guess. The language byte 0x57 means only
 * "whatever Windows used", so it settles nothing.
 */
export async function dbfEncoding(
  dbf: ByteSource,
  languageByte: number,
  option: string | undefined,
): Promise<EncodingChoice> {
  const given = encodingOption(option);
  const cpg = given ? null : await dbf.sibling(".cpg");
  const cpgText =
    cpg &&
    (await readHead(cpg, 100))
      .toString()
      .replace(/[\0\ufffd]/g, "")
      .trim();
  const page = Object.keys(LANGUAGE_BYTES).find((key) => LANGUAGE_BYTES[key].includes(languageByte));
  const declared = (cpgText && encodingNamed(cpgText)) || (page && encodingNamed(page));
  let chosen: string | undefined;
  const choose = (text: Buffer): string => {
    if (isUtf8(text)) {
      if (given || !declared || declared === UTF8) return given ?? UTF8;
      if (/^(windows-125|iso-8859)/.test(declared)) {
        warn(
          `${dbf.label} was read as ${declared}, as it says, but its text looks like UTF-8. If it is garbled, pass { encoding: "utf-8" }.`,
        );
      }
      return declared;
    }
    const named = given ?? declared;
    if (named && named !== UTF8) return named;
    if (given || isMostlyUtf8(text)) {
      warn(
        `${dbf.label} has bytes that are not UTF-8. They were read as "\ufffd". If it is in another encoding, name it in the encoding option.`,
      );
      return UTF8;
    }
    const claim = cpgText
      ? `has a .cpg that says ${quote(cpgText)}, which does not fit its text`
      : "has no .cpg to name its encoding";
    return guessEncoding(text, dbf.label, claim);
  };
  return (text) => chosen ?? (isAscii(text) ? UTF8 : (chosen = choose(text)));
}
