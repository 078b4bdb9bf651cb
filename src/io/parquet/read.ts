import { crsLabel, sameCrs } from "../../crs/compare.js";
import type { CRS } from "../../crs/crs.js";
import { range } from "../../support/arrays.js";
import { GeonoteError, messageOf } from "../../support/errors.js";
import { RowIndex } from "../../table/row-index.js";
import type { Table } from "../../table/table.js";
import type { Reader, ReadRequest } from "../format.js";
import { type ByteSource, damaged } from "../source/byte-source.js";
import { openFile } from "../source/file.js";
import { ParquetFile } from "./file.js";
import { listPartitions } from "./partitions.js";
import { groupRanges, mayMatch, mayMeet } from "./pruning.js";

/** Parquet and GeoParquet: one file, or a folder of them. */
export const parquetReader: Reader = {
  skipsRows: true,
  async *read(source, request) {
    if (source.isFolder) yield* readFolder(source, request);
    else yield* readGroups(await ParquetFile.open(source), request);
  },
};

function crsOf({ schema: { geo } }: ParquetFile): CRS | null {
  return geo.specs.get(geo.primary as string)?.crs ?? null;
}

async function* readGroups(file: ParquetFile, request: ReadRequest): AsyncGenerator<Table> {
  const { rows, where, columns } = request;
  const box = file.schema.geo.primary === null ? undefined : request.bbox?.(crsOf(file));
  let isEmpty = true;
  let end = 0;
  for (const [at, group] of file.groups.entries()) {
    const start = end;
    end += Number(group.num_rows);
    const [first, last] = [Math.max(start, rows?.start ?? 0), Math.min(end, rows?.end ?? end)];
    if (
      first >= last ||
      (box && !mayMeet(file, group, box)) ||
      (where && !mayMatch(where, groupRanges(file, group)))
    )
      continue;
    const table = await file.read(group, start, columns);
    request.progress((at + 1) / file.groups.length);
    isEmpty = false;
    if (last - first === table.size) yield table;
    else {
      const part = table.take(range(first - start, last - start));
      yield table.index.isRange ? part.withIndex(RowIndex.range(part.size)) : part;
    }
  }
  if (isEmpty) yield await file.read(null, 0, columns);
}

async function* readFolder(folder: ByteSource, request: ReadRequest): AsyncGenerator<Table> {
  const { paths, keys } = await listPartitions(folder.localPath as string, folder.label);
  const isWanted = (at: number): boolean =>
    request.where === null ||
    mayMatch(request.where, (name) => [keys.get(name)?.get(at), keys.get(name)?.get(at)]);
  let first: { label: string; crs: CRS | null } | undefined;
  let passed = 0;
  for (const [at, path] of paths.entries()) {
    // The first file is always opened, for its columns.
    if (at > 0 && (!isWanted(at) || passed >= (request.rows?.end ?? Infinity))) continue;
    const source = await openFile(path);
    try {
      const file = await ParquetFile.open(source);
      first ??= { label: source.label, crs: crsOf(file) };
      if (!sameCrs(first.crs, crsOf(file))) {
        const [one, other] = [first.crs, crsOf(file)].map((crs) => (crs ? crsLabel(crs) : "no CRS"));
        throw new GeonoteError(
          `${first.label} has ${one}, but ${source.label} has ${other}. Read them one by one, then use to_crs and concat.`,
        );
      }
      const shifted = request.rows && { start: request.rows.start - passed, end: request.rows.end - passed };
      const progress = (fraction: number): void => request.progress((at + fraction) / paths.length);
      for await (let table of readGroups(file, {
        ...request,
        rows: isWanted(at) ? shifted : { start: 0, end: 0 },
        progress,
      })) {
        for (const [name, values] of keys) {
          if (!table.columns.has(name))
            table = table.withColumn(name, values.take(new Int32Array(table.size).fill(at)));
        }
        yield table;
      }
      passed += file.groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    } catch (error) {
      throw error instanceof GeonoteError || (error as Error).name === "AbortError"
        ? error
        : damaged(source, messageOf(error), error);
    } finally {
      await source.close();
    }
  }
}
