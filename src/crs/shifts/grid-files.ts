import { GeonoteError, messageOf } from "../../support/errors.js";
import { type Box, type Datum, datumOf } from "../definition.js";
import { datumKey } from "../equivalence.js";
import { datumById, datumsNamed, grids, systemById } from "../table.js";
import { boxArea } from "./candidates.js";
import type { Grid, GridPatch } from "./grid.js";

/** What a file holds, and the datums that it names, if geonote knows them. */
interface Contents {
  patches: GridPatch[];
  from?: Datum;
  to?: Datum;
}

const RECORD = 16;

function readNtv2(bytes: Buffer): Contents {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const little = view.getInt32(8, true) === 11;
  const text = (record: number): string =>
    bytes.toString("latin1", record * RECORD + 8, (record + 1) * RECORD).trim();
  const integer = (record: number): number => view.getInt32(record * RECORD + 8, little);
  if (!text(3).startsWith("SECONDS")) throw new Error(`its unit is ${text(3)}, where SECONDS is expected`);
  const patches: GridPatch[] = [];
  for (let left = integer(2), at = 11; left > 0; left--) {
    // Longitudes are positive to the west, and each row runs from east to west.
    const [south, north, east, west, rise, run] = [4, 5, 6, 7, 8, 9].map((i) =>
      view.getFloat64((at + i) * RECORD + 8, little),
    );
    const [columns, rows] = [Math.round((west - east) / run) + 1, Math.round((north - south) / rise) + 1];
    const count = integer(at + 10);
    at += 11;
    if (count !== columns * rows || (at + count) * RECORD > bytes.length)
      throw new Error("it is cut short, or its sizes disagree");
    const offsets = new Float32Array(count * 2);
    for (let node = 0; node < count; node++, at++) {
      const place = 2 * (node + columns - 1 - 2 * (node % columns));
      offsets[place] = -view.getFloat32(at * RECORD + 4, little);
      offsets[place + 1] = view.getFloat32(at * RECORD, little);
    }
    patches.push({ box: [-west / 3600, south / 3600, -east / 3600, north / 3600], columns, rows, offsets });
  }
  const [from, to] = [5, 6].map((record) =>
    datumKey(text(record)) ? datumsNamed(datumKey(text(record)))[0] : undefined,
  );
  return { patches, from, to };
}

function datumOfCode(code: unknown): Datum | undefined {
  const system = systemById(`EPSG:${code}`);
  return system && datumOf(system);
}

/** PROJ's GeoTIFF grids: an image for each patch, with a band for each offset. */
async function readGeoTiff(bytes: Buffer): Promise<Contents> {
  const tiff = await (await import("geotiff")).fromArrayBuffer(new Uint8Array(bytes).buffer);
  const first = await tiff.getImage(0);
  const about = (await first.getGDALMetadata()) ?? {};
  if (first.getSamplesPerPixel() < 2 || (about.TYPE ?? "HORIZONTAL_OFFSET") !== "HORIZONTAL_OFFSET") {
    throw new Error("it does not hold offsets of latitude and longitude");
  }
  const bands = await Promise.all([0, 1].map(async (band) => (await first.getGDALMetadata(band)) ?? {}));
  const eastBand = bands[0].DESCRIPTION === "longitude_offset" ? 0 : 1;
  const factors = bands.map(({ UNITTYPE: unit = "arc-second", positive_value }) => {
    if (unit !== "arc-second" && unit !== "degree")
      throw new Error(`its unit is ${unit}, where arc-second or degree is expected`);
    return (unit === "degree" ? 3600 : 1) * (positive_value === "west" ? -1 : 1);
  });
  const keys = first.getGeoKeys();
  const patches: GridPatch[] = [];
  for (let index = 0, count = await tiff.getImageCount(); index < count; index++) {
    const image = await tiff.getImage(index);
    const [columns, rows] = [image.getWidth(), image.getHeight()];
    const [[x, y], [run, rise]] = [image.getOrigin(), image.getResolution()];
    const inset = keys?.GTRasterTypeGeoKey === 2 ? 0 : 0.5;
    const [west, north] = [x + inset * run, y + inset * rise];
    const box: Box = [west, north + (rows - 1) * rise, west + (columns - 1) * run, north];
    const values = (await image.readRasters({ samples: [0, 1] })) as unknown as ArrayLike<number>[];
    const offsets = new Float32Array(columns * rows * 2);
    for (const [axis, band] of [eastBand, 1 - eastBand].entries()) {
      const { SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(band)) ?? {};
      for (let node = 0; node < columns * rows; node++) {
        const stored = values[band][(rows - 1 - Math.floor(node / columns)) * columns + (node % columns)];
        offsets[2 * node + axis] = (stored * Number(SCALE) + Number(OFFSET)) * factors[band];
      }
    }
    patches.push({ box, columns, rows, offsets });
  }
  return {
    patches,
    from: datumOfCode(keys?.GeographicTypeGeoKey),
    to: datumOfCode(about.target_crs_epsg_code),
  };
}

async function readContents(bytes: Buffer): Promise<Contents> {
  const start = bytes.toString("latin1", 0, 8);
  if (!/^(NUM_OREC|II|MM)/.test(start)) throw new Error("it is neither NTv2 (.gsb) nor GeoTIFF");
  const contents = start === "NUM_OREC" ? readNtv2(bytes) : await readGeoTiff(bytes);
  const isSound = ({ box, columns, rows }: GridPatch): boolean => columns > 1 && rows > 1 && boxArea(box) > 0;
  if (contents.patches.length === 0 || !contents.patches.every(isSound)) throw new Error("it covers no area");
  return contents;
}

/** Reads a grid. Its datums are those given, or those that EPSG lists for its name, or those that it names. */
export async function readGrid(
  bytes: Buffer,
  name: string,
  given: { from?: Datum; to?: Datum },
): Promise<Grid> {
  const contents = await readContents(bytes).catch((cause) => {
    const detail = cause instanceof RangeError ? "it is cut short" : messageOf(cause);
    throw new GeonoteError(`read_grid: cannot read "${name}" as a datum shift grid: ${detail}.`, { cause });
  });
  const listed = grids.get(name.toLowerCase());
  const from = given.from ?? (listed ? datumById(listed[0]) : contents.from);
  const to = given.to ?? (listed ? datumById(listed[1]) : contents.to);
  if (from === undefined || to === undefined) {
    throw new GeonoteError(
      `read_grid: cannot tell which datums "${name}" shifts between. Name them, as in read_grid(path, { source_crs: 4277, target_crs: 4258 }).`,
    );
  }
  const cell = ({ box, columns }: GridPatch): number => (box[2] - box[0]) / (columns - 1);
  return {
    name,
    from,
    to,
    accuracy: listed?.[2] ?? null,
    patches: contents.patches.sort((a, b) => cell(a) - cell(b)),
  };
}
