import { type Cells, checkSize, type RasterDType } from "../../raster/cells.js";
import type { Window } from "../../raster/grid.js";
import { plural, quote } from "../../support/errors.js";
import { asBuffer, type ByteSource, chunksOf, damaged, readHead } from "../source/byte-source.js";
import { EsriHeader } from "./esri-header.js";
import { headerNumber, type Level, nodataOf, type RasterFile } from "./raster-file.js";
import { prjFile } from "./sidecars.js";

const HEADER =
  /^(?:\xef\xbb\xbf)?((?:\s*(?:n(?:cols|rows)|[xy]llc\w+|cellsize|d[xy]|nodata\w*)[ \t]+\S+){2,})/i;

export function isAsciiGrid(head: Buffer): boolean {
  return HEADER.test(head.toString("latin1"));
}

/** Opens an ESRI ASCII grid. It is int32 if every number is written as one, and otherwise float64, which loses no digit. */
export async function openAsciiGrid(source: ByteSource): Promise<RasterFile> {
  const [whole, text] = HEADER.exec((await readHead(source, 2048)).toString("latin1")) as RegExpExecArray;
  const header = new EsriHeader(source, text);
  const [width, height] = [header.size("ncols"), header.size("nrows")];
  const [dx, dy] = ["dx", "dy"].map((name) => header.number(header.text(name) ? name : "cellsize"));
  const mismatch = (found: string): Error =>
    damaged(source, `its header promises ${plural(width * height, "cell")}, but it holds ${found}`);
  if (source.size - whole.length < 2 * width * height) throw mismatch("fewer");

  let dtype: RasterDType = "int32";
  for await (const piece of wholeWords(source, whole.length)) {
    if (!/[.,]\d|\d[.e]|nan|inf|\d{10}/i.test(piece)) continue;
    dtype = "float64";
    break;
  }

  const read: Level["read"] = async (window: Window, wanted) => {
    checkSize(source.label, window, 1, dtype);
    const cells: Cells = new (dtype === "int32" ? Int32Array : Float64Array)(window.width * window.height);
    let [at, hasEnded] = [0, false];
    for await (const piece of wholeWords(source, whole.length)) {
      for (const word of piece.split(/\s+/)) {
        // Some programs put notes after the last cell.
        hasEnded ||= at === width * height && word !== "" && Number.isNaN(Number(word));
        if (word === "" || hasEnded) continue;
        const [row, col] = [Math.floor(at / width) - window.row, (at++ % width) - window.col];
        if (row < 0 || row >= window.height || col < 0 || col >= window.width) continue;
        const value = Number(word) || headerNumber(word);
        if (value === undefined)
          throw damaged(source, `row ${row + window.row} holds ${quote(word)}, which is not a number`);
        cells[row * window.width + col] = value;
      }
    }
    if (at !== width * height) throw mismatch(at.toLocaleString("en-US"));
    return { bands: wanted.map(() => cells), valid: null };
  };
  const transform = [dx, 0, header.edge("x", dx), 0, -dy, header.edge("y", dy) + height * dy] as const;
  const level: Level = { width, height, transform, crs: await prjFile(source), block: [width, height], read };
  return {
    label: source.label,
    count: 1,
    dtype,
    nodata: nodataOf(header.text("nodata_value", "nodata"), dtype),
    levels: [level],
  };
}

/** The text in pieces that end between numbers. */
async function* wholeWords(source: ByteSource, start: number): AsyncGenerator<string> {
  let rest = "";
  for await (const chunk of chunksOf(source, start)) {
    const text = rest + asBuffer(chunk).toString("latin1");
    const cut =
      Math.max(...[" ", "\n", "\r", "\t"].map((space) => text.lastIndexOf(space))) + 1 || text.length;
    rest = text.slice(cut);
    yield text.slice(0, cut);
  }
  yield rest;
}
