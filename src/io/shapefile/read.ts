import type { CrsInput } from "../../crs/crs.js";
import { GeometryBuilder } from "../../geometry/builder.js";
import { IntList, range } from "../../support/arrays.js";
import { GeonoteError, listOf, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { GeoColumn } from "../../table/columns/index.js";
import type { Reader } from "../format.js";
import type { ByteSource } from "../source/byte-source.js";
import { stemOf } from "../source/names.js";
import { declaredCrs, featureTable } from "../tabular/assemble.js";
import { DbfFile } from "./dbf.js";
import { readPrj } from "./prj.js";
import { ShapeDecoder, shapeMeets } from "./shapes.js";
import { readShpHeader, ShpFile } from "./shp.js";

/** The most bytes of attributes to hold at once. */
const BATCH_BYTES = 2 ** 28;

function* batchesOf(count: number, batchSize: number, dbf: DbfFile | null): Generator<[number, number]> {
  const size = Math.min(batchSize, Math.ceil(BATCH_BYTES / (dbf?.recordBytes ?? 1)));
  for (let start = 0; start < count || start === 0; start += size)
    yield [start, Math.min(count, start + size)];
}

export const shapefileReader: Reader<{ encoding?: string; crs?: CrsInput }> = {
  options: { encoding: "string", crs: "any" },

  async listLayers(source) {
    return [{ name: stemOf(source.fileName), geometryType: (await readShpHeader(source)).geometryType }];
  },

  async *read(source, { options, columns, bbox, batchSize, progress }) {
    const [shx, dbfSource, prj] = await Promise.all(
      [".shx", ".dbf", ".prj"].map((part) => source.sibling(part)),
    );
    const shp = await ShpFile.open(source, shx);
    const dbf = dbfSource && (await DbfFile.open(dbfSource, options.encoding));
    if (dbf && dbf.count !== shp.count) {
      throw new GeonoteError(
        `${source.label} has ${plural(shp.count, "shape")}, but its .dbf has ${plural(dbf.count, "row")}, so they ` +
          "cannot be paired. Was the .dbf edited in a spreadsheet? Get the files again from their source.",
      );
    }
    const crs = declaredCrs(
      prj && (await readPrj(prj, options.crs !== undefined)),
      options.crs,
      source.label,
    );
    reportMissing(source, { ".shx": !shx, ".dbf": !dbf, ".prj": !prj && !crs });
    const box = bbox?.(crs);
    for (const [start, end] of batchesOf(shp.count, batchSize, dbf)) {
      const records = await dbf?.load(start, end);
      const decoder = new ShapeDecoder(
        box ? new GeometryBuilder() : new GeometryBuilder(end - start, shp.byteCount(start, end) >>> 4),
      );
      const kept = new IntList(end - start);
      const add = (record: number, view: DataView, at: number, recordEnd: number): void => {
        if (dbf?.isDeleted(records as Buffer, record - start) || (box && !shapeMeets(view, at, box))) return;
        decoder.add(view, at, recordEnd);
        kept.push(record - start);
      };
      await shp.visit(start, end, add, (record) => progress(record / shp.count));
      decoder.paths.report(source.label, start);
      const attributes = dbf?.decode(records as Buffer, kept.finish(), columns) ?? [];
      yield featureTable(attributes, new GeoColumn(decoder.builder.finish(), crs), kept.length, source.label);
    }
  },
};

export const dbfReader: Reader<{ encoding?: string }> = {
  options: { encoding: "string" },

  async *read(source, { options, columns, batchSize, progress }) {
    const dbf = await DbfFile.open(source, options.encoding);
    for (const [start, end] of batchesOf(dbf.count, batchSize, dbf)) {
      const records = await dbf.load(start, end);
      const rows = range(0, end - start).filter((row) => !dbf.isDeleted(records, row));
      progress(end / dbf.count);
      yield featureTable(dbf.decode(records, rows, columns), null, rows.length, source.label);
    }
  },
};

const EFFECTS: Record<string, string> = {
  ".shx": "Without the .shx the shapes were read in the order they are stored.",
  ".dbf": "Without the .dbf there are no attribute columns.",
  ".prj": "Without the .prj there is no CRS: declare it with the crs option or set_crs(...).",
};

function reportMissing(source: ByteSource, isMissing: Record<string, boolean>): void {
  const missing = Object.keys(isMissing).filter((part) => isMissing[part]);
  if (missing.length === 0) return;
  const names = listOf(missing.map((part) => stemOf(source.fileName) + part));
  warn(
    `${source.label} is missing ${names}. ${missing.map((part) => EFFECTS[part]).join(" ")} ` +
      "A shapefile is several files, which must be kept together.",
  );
}
