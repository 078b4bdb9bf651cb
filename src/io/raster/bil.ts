import { ARRAYS } from "../../raster/cells.js";
import { type Affine, IDENTITY } from "../../raster/grid.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type ByteSource, CHUNK_BYTES, damaged } from "../source/byte-source.js";
import { extensionOf } from "../source/names.js";
import { readText } from "../text/window.js";
import { EsriHeader } from "./esri-header.js";
import { type Level, nodataOf, type RasterFile } from "./raster-file.js";
import { copySamples, dtypeOf, samplesOf, type SampleType, swapBytes } from "./samples.js";
import { prjFile, worldFile } from "./sidecars.js";

/** Opens raw cells that an ESRI .hdr describes: bands interleaved by line (BIL) or pixel (BIP), or in sequence (BSQ). */
export async function openBil(source: ByteSource, hdr: ByteSource): Promise<RasterFile> {
  const text = await readText(hdr);
  if (/^ENVI\b/.test(text)) {
    throw new GeonoteError(
      `${hdr.label} is an ENVI header, and geonote reads ESRI's. Convert the raster to GeoTIFF with gdal_translate.`,
    );
  }
  const header = new EsriHeader(hdr, text);
  const [width, height, count] = [header.size("ncols"), header.size("nrows"), header.size("nbands", 1)];
  const type = sampleType(source, header);
  const dtype = dtypeOf(source.label, type);
  const layout =
    header.text("layout", "interleaving") ?? /^\.(bip|bsq)$/.exec(extensionOf(source.fileName))?.[1] ?? "bil";
  if (!["bil", "bip", "bsq"].includes(layout)) throw damaged(hdr, "its layout is not BIL, BIP or BSQ");
  const channels = layout === "bip" ? count : 1;
  const lineBytes = Math.ceil((width * channels * type.bits) / 8);
  const bandRow = layout === "bil" ? header.size("bandrowbytes", lineBytes, lineBytes) : lineBytes;
  const leastRow = layout === "bil" ? bandRow * count : lineBytes;
  const rowBytes = layout === "bsq" ? lineBytes : Math.max(leastRow, header.size("totalrowbytes", leastRow));
  const bandBytes =
    layout === "bsq"
      ? height * lineBytes + header.size("bandgapbytes", 0, 0)
      : layout === "bil"
        ? bandRow
        : 0;
  const skipped = header.size("skipbytes", 0, 0);
  const startOf = (band: number, row: number): number => skipped + band * bandBytes + row * rowBytes;
  const needed = startOf(count - 1, height - 1) + lineBytes;
  if (source.size < needed)
    throw damaged(
      source,
      `it has ${plural(source.size, "byte")}, but its header needs ${needed.toLocaleString("en-US")}`,
    );

  const isBigEndian = /^m/.test(header.text("byteorder") ?? "i");
  const rowsAtOnce = Math.ceil(CHUNK_BYTES / rowBytes);
  const read: Level["read"] = async (window, wanted) => {
    const bands = wanted.map(() => new ARRAYS[dtype](window.width * window.height));
    for (let done = 0; done < window.height; done += rowsAtOnce) {
      const [top, rows] = [window.row + done, Math.min(rowsAtOnce, window.height - done)];
      for (const [i, band] of wanted.entries()) {
        const bytes = await source.slice(startOf(band, top), startOf(band, top + rows - 1) + lineBytes);
        for (let row = 0; row < rows; row++) {
          const line = new Uint8Array(bytes.subarray(row * rowBytes, row * rowBytes + lineBytes));
          if (isBigEndian) swapBytes(line, type.bits);
          const from = window.col * channels + (band % channels);
          copySamples(
            samplesOf(line, type, width * channels, 1),
            from,
            channels,
            bands[i],
            (done + row) * window.width,
            window.width,
          );
        }
      }
    }
    return { bands, valid: null };
  };
  const transform = transformOf(header, height) ?? (await worldFile(source)) ?? IDENTITY;
  const level: Level = { width, height, transform, crs: await prjFile(source), block: [width, 16], read };
  return {
    label: source.label,
    count,
    dtype,
    nodata: nodataOf(header.text("nodata", "nodata_value"), dtype),
    levels: [level],
  };
}

function sampleType(source: ByteSource, header: EsriHeader): SampleType {
  const isFlt = extensionOf(source.fileName) === ".flt";
  const [bits, named] = [header.size("nbits", isFlt ? 32 : 8), header.text("pixeltype")];
  if (named !== undefined)
    return { bits, kind: named.startsWith("f") ? "float" : named.startsWith("s") ? "int" : "uint" };
  if (isFlt) return { bits, kind: "float" };
  const isSigned = Number(header.text("nodata", "nodata_value")) < 0;
  if (bits >= 32) {
    warn(
      `The header of ${source.label} has no PIXELTYPE, so its cells are read as integers. If they are not, add the line "PIXELTYPE FLOAT".`,
    );
  }
  return { bits, kind: isSigned ? "int" : "uint" };
}

function transformOf(header: EsriHeader, height: number): Affine | null {
  const size = header.number("cellsize", 1);
  const [dx, dy] = [header.number("xdim", size), header.number("ydim", size)];
  if (header.text("ulxmap"))
    return [dx, 0, header.number("ulxmap") - dx / 2, 0, -dy, header.number("ulymap") + dy / 2];
  if (header.text("xllcorner", "xllcenter"))
    return [dx, 0, header.edge("x", dx), 0, -dy, header.edge("y", dy) + height * dy];
  return null;
}
