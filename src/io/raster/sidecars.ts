import type { CRS } from "../../crs/crs.js";
import type { Affine } from "../../raster/grid.js";
import { readPrj } from "../shapefile/prj.js";
import { type ByteSource, damaged } from "../source/byte-source.js";
import { memorySource } from "../source/memory.js";
import { extensionOf } from "../source/names.js";
import { readText } from "../text/window.js";
import { headerNumber } from "./raster-file.js";

/** The transform in a world file (.tfw, .tifw or .wld), which gives the centre of the first cell. */
export async function worldFile(source: ByteSource): Promise<Affine | null> {
  const own = extensionOf(source.fileName);
  for (const extension of [`.${own[1] ?? "t"}${own.at(-1) ?? "f"}w`, `${own}w`, ".wld"]) {
    const file = await source.sibling(extension);
    if (file === null) continue;
    const numbers = (await readText(file)).trim().split(/\s+/).slice(0, 6).map(headerNumber);
    if (numbers.length < 6 || !numbers.every(Number.isFinite))
      throw damaged(file, "a world file holds six numbers");
    const [a, d, b, e, x, y] = numbers as number[];
    return [a, b, x - (a + b) / 2, d, e, y - (d + e) / 2];
  }
  return null;
}

export async function prjFile(source: ByteSource): Promise<CRS | null> {
  const prj = await source.sibling(".prj");
  return prj && readPrj(prj, false);
}

/** What GDAL and ArcGIS keep in an .aux.xml. Its CRS, transform and scaling override the file's own. */
export interface Auxiliary {
  readonly crs: CRS | null;
  readonly transform: Affine | null;
  readonly nodata: string | undefined;
  readonly scaling: ReadonlyMap<number, readonly [scale: number, offset: number]>;
}

const ENTITIES: Record<string, string> = { quot: '"', apos: "'", lt: "<", gt: ">", amp: "&" };

function element(xml: string, name: string): string | undefined {
  const text = new RegExp(`<${name}(?: [^>]*)?>([^<]+)<`).exec(xml)?.[1];
  return text?.replace(/&(\w+);/g, (whole, entity: string) => ENTITIES[entity] ?? whole);
}

export async function auxiliaryFile(source: ByteSource): Promise<Auxiliary | null> {
  const file = await source.sibling(`${extensionOf(source.fileName)}.aux.xml`);
  if (file === null) return null;
  const xml = await readText(file);
  const srs = element(xml, "SRS");
  const [c, a, b, f, d, e] = element(xml, "GeoTransform")?.split(",").map(Number) ?? [];
  const scaling = new Map<number, [number, number]>();
  for (const band of xml.split("<PAMRasterBand ").slice(1)) {
    const [scale, offset] = ["Scale", "Offset"].map((name) => headerNumber(element(band, name)));
    if ((scale ?? offset) !== undefined)
      scaling.set(Number(/band="(\d+)"/.exec(band)?.[1]) - 1, [scale ?? 1, offset ?? 0]);
  }
  return {
    crs: srs === undefined ? null : await readPrj(memorySource(Buffer.from(srs), file.label), false),
    transform: e === undefined ? null : [a, b, c, d, e, f],
    nodata: element(xml, "NoDataValue"),
    scaling,
  };
}
