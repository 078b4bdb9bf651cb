import type { FormatName } from "../../io/format.js";
import { readTable, listLayers, readTables } from "../../io/read.js";
import type { Source } from "../../io/source/open.js";
import { range } from "../../support/arrays.js";
import { checkValue, isPlainObject } from "../../support/options.js";
import { IntegerColumn, StringColumn } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { wrapFrame, wrapGeoFrame } from "../internal.js";
import { geometriesOf } from "../unwrap.js";
import type { ReadBatchesOptions, ReadOptions } from "./options.js";

/** The options with frames and geometries in `bbox` and `mask` turned into columns. */
function plainOptions(call: string, options: object | undefined): object | undefined {
  if (!isPlainObject(options)) return options;
  const plain = { ...options };
  const { bbox, mask } = options;
  if (mask != null) plain.mask = geometriesOf(mask, `${call}: mask`).column;
  if (typeof bbox === "object" && bbox !== null && !Array.isArray(bbox) && !ArrayBuffer.isView(bbox))
    plain.bbox = geometriesOf(bbox, `${call}: bbox`).column;
  return plain;
}

/** What every reading function does. With a `format`, the source must be in it. */
export async function readFrame(
  call: string,
  source: unknown,
  options: object | undefined,
  format?: FormatName,
): Promise<GeoDataFrame> {
  return wrapGeoFrame(await readTable(source, plainOptions(call, options), { call, format }));
}

/**
 * Reads vector data from a path, a URL or bytes. The format is recognised by content: shapefile, GeoPackage,
 * GeoJSON, GeoParquet, FlatGeobuf, KML, GPX, CSV, xlsx and more, also zipped or gzipped.
 *
 * @example
 * const counties = await read("counties.zip", { columns: ["name"], where: "pop > 1e5" });
 */
export function read(source: Source, options?: ReadOptions): Promise<GeoDataFrame> {
  return readFrame("read", source, options);
}

/** `read`, under GeoPandas' name for it. */
export function read_file(source: Source, options?: ReadOptions): Promise<GeoDataFrame> {
  return readFrame("read_file", source, options);
}

/**
 * Goes through a file a frame at a time, so that it need not fit in memory. It takes the options of `read`.
 * Row numbers run on from one batch to the next.
 *
 * @example
 * for await (const batch of read_batches("buildings.geojson")) total += batch.area.sum();
 */
export async function* read_batches(
  source: Source,
  options?: ReadBatchesOptions,
): AsyncGenerator<GeoDataFrame, void> {
  const call = "read_batches";
  const { batch_size, ...rest } = options ?? {};
  const batchSize = batch_size ?? 50_000;
  checkValue(call, "batch_size", batchSize, "integer");
  checkValue(call, "batch_size", batchSize, "positive");
  let count = 0;
  for await (const table of readTables(source, plainOptions(call, isPlainObject(options) ? rest : options), {
    call,
    batchSize,
  })) {
    for (let start = 0; start < table.size; start += batchSize) {
      const batch =
        table.size <= batchSize ? table : table.take(range(start, Math.min(table.size, start + batchSize)));
      const numbers = RowIndex.fromLevels([
        { name: null, column: new IntegerColumn(range(count, (count += batch.size))) },
      ]);
      yield wrapGeoFrame(table.index.isRange ? batch.withIndex(numbers) : batch);
    }
  }
}

/** The layers of a file, a zip or a folder: a frame of `name` and `geometry_type`, which is null for a plain table. */
export async function list_layers(source: Source): Promise<DataFrame> {
  const layers = await listLayers(source, "list_layers");
  return wrapFrame(
    new Table([
      ["name", StringColumn.fromStrings(layers.map(({ name }) => name))],
      ["geometry_type", StringColumn.fromStrings(layers.map(({ geometryType }) => geometryType))],
    ]),
  );
}
