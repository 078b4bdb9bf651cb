import { describeValue, GeonoteError, messageOf } from "../support/errors.js";
import { host } from "../support/host.js";
import { checkOptions, isPlainObject } from "../support/options.js";
import { Progress } from "../support/progress.js";
import { concatTables } from "../table/concat.js";
import type { Table } from "../table/table.js";
import type { FormatName, LayerInfo, Reader, ReadRequest } from "./format.js";
import { dataFilesIn } from "./layers.js";
import { formatOfDriver, readerOf } from "./registry.js";
import { Selection, SELECTION_RULES, type SelectionOptions } from "./selection.js";
import { type ByteSource, damaged } from "./source/byte-source.js";
import { openSource } from "./source/open.js";
import { geometryTypeOf } from "./tabular/assemble.js";
import { chooseLayer } from "./tabular/choose-layer.js";

/** What the core acts on. Any other option goes to the format's reader, which must have a rule for it. */
export interface CoreReadOptions extends SelectionOptions {
  layer?: string | number;
  driver?: string;
}

export interface ReadJob {
  /** The public call, for messages. */
  readonly call: string;
  /** The format, when the call names one; otherwise it is detected. */
  readonly format?: FormatName;
  /** Set when the caller takes the rows a batch at a time. */
  readonly batchSize?: number;
  /** Options for the reader that come from the call, not from the user. */
  readonly preset?: object;
}

/** Reads a whole layer. */
export async function readTable(input: unknown, options: object | undefined, job: ReadJob): Promise<Table> {
  const tables: Table[] = [];
  for await (const table of readTables(input, options, job)) tables.push(table);
  return tables.length === 1
    ? tables[0]
    : concatTables(tables, { ignoreIndex: tables.every((table) => table.index.isRange) });
}

/** Reads a layer piece by piece. There is at least one piece. */
export async function* readTables(
  input: unknown,
  options: object | undefined,
  job: ReadJob,
): AsyncGenerator<Table> {
  const { call } = job;
  const asked: CoreReadOptions = isPlainObject(options)
    ? options
    : checkOptions(call, options, { layer: "any" });
  let layer = asked.layer ?? undefined;
  if (layer !== undefined && typeof layer !== "string" && !Number.isInteger(layer)) {
    throw new GeonoteError(`${call}: layer must be a name or a position, but it is ${describeValue(layer)}.`);
  }
  const outer = await openSource(input, call);
  let source = outer;
  const progress = new Progress(`Reading ${outer.fileName || "data"}`, 100);
  try {
    const files = await dataFilesIn(
      outer,
      job.format ?? (typeof asked.driver === "string" ? formatOfDriver(asked.driver, call) : undefined),
    );
    const opened =
      await files[
        files.length > 1
          ? chooseLayer(
              files.map(({ name }) => name),
              layer,
              outer.label,
            )
          : 0
      ].open();
    source = opened.source;
    if (files.length > 1) layer = undefined;
    const reader = await readerOf(opened.format);
    const rules = {
      layer: "any",
      ...SELECTION_RULES,
      ...(job.format ? {} : { driver: "string" }),
      ...reader.options,
    };
    const given = checkOptions<Record<string, unknown>>(call, options as never, rules as never);
    const own = Object.entries(given).filter(([name]) => Object.hasOwn(reader.options ?? {}, name));
    const selection = new Selection(given, call);
    const request: ReadRequest<object> = {
      call,
      layer: await layerName(reader, source, files[0].name, layer),
      ...selection.hints(reader.skipsRows ?? false, job.batchSize ?? Infinity),
      options: { ...job.preset, ...Object.fromEntries(own) },
      progress: reporter(progress),
    };
    for await (const table of reader.read(source, request)) {
      if (selection.isFirst && selection.lacksColumnsOf(table))
        await requireColumns(selection, reader, source, request);
      yield selection.apply(table);
      if (selection.isComplete) break;
    }
  } catch (error) {
    throw explained(error, source, call);
  } finally {
    progress.finish();
    if (source !== outer) await source.close();
    await outer.close();
  }
}

async function layerName(
  reader: Reader<object>,
  source: ByteSource,
  ownName: string,
  asked: string | number | undefined,
): Promise<string | null> {
  if (asked === undefined && (!reader.hasLayers || reader.choosesLayer)) return null;
  const names = (await reader.listLayers?.(source))?.map(({ name }) => name) ?? [ownName];
  const name = names[chooseLayer(names, asked, source.label)];
  return reader.hasLayers ? name : null;
}

function reporter(progress: Progress): (fraction: number) => void {
  let done = 0;
  return (fraction) => {
    host.signal?.throwIfAborted();
    const step = Math.max(0, Math.floor(fraction * 100) - done) || 0;
    done += step;
    progress.advance(step);
  };
}

/** Throws unless the wanted columns exist. It reads without the hints, which hide the names that an error should offer. */
async function requireColumns(
  selection: Selection,
  reader: Reader<object>,
  source: ByteSource,
  request: ReadRequest<object>,
): Promise<void> {
  let latest: Table | undefined;
  for await (latest of reader.read(source, { ...request, columns: null, where: null, batchSize: 1000 })) {
    if (!reader.hasNoSchema || !selection.lacksColumnsOf(latest)) break;
  }
  if (latest === undefined) throw damaged(source, "it holds no table");
  selection.checkColumnsOf(latest);
}

/** Whatever went wrong, as an error that names the file or the call. */
function explained(error: unknown, source: ByteSource, call: string): unknown {
  if (host.signal?.aborted) return error;
  if (error instanceof GeonoteError) {
    // A label may be that of a sibling or a member, which starts alike.
    const isPlaced =
      error.message.startsWith(call) || error.message.includes(source.label.replace(/\.\w+"$/, ""));
    return isPlaced ? error : new GeonoteError(`${source.label}: ${error.message}`, { cause: error });
  }
  if (/allocation failed/i.test(messageOf(error))) {
    return new GeonoteError(
      `${source.label} does not fit in memory. Read a part with columns or rows, or use read_batches.`,
      { cause: error },
    );
  }
  return damaged(source, messageOf(error).replace(/\.$/, ""), error);
}

/** The layers of a file, a zip or a folder. */
export async function listLayers(input: unknown, call: string): Promise<LayerInfo[]> {
  const outer = await openSource(input, call);
  try {
    const files = await dataFilesIn(outer, undefined);
    const layers: LayerInfo[] = [];
    for (const { name, open } of files) {
      const { source, format } = await open();
      try {
        const reader = await readerOf(format);
        const own = (await reader.listLayers?.(source)) ?? [
          { name, geometryType: await findGeometryType(reader, source, call) },
        ];
        layers.push(
          ...(files.length > 1 || !reader.hasLayers
            ? own.slice(0, 1).map((info) => ({ ...info, name: files.length > 1 ? name : info.name || name }))
            : own),
        );
      } finally {
        await source.close();
      }
    }
    return layers;
  } catch (error) {
    throw explained(error, outer, call);
  } finally {
    await outer.close();
  }
}

async function findGeometryType(
  reader: Reader<object>,
  source: ByteSource,
  call: string,
): Promise<string | null> {
  const hints = new Selection({ columns: [] }, call).hints(false, 65_536);
  const types = new Set<string | null>();
  for await (const table of reader.read(source, {
    call,
    layer: null,
    ...hints,
    options: {},
    progress: () => host.signal?.throwIfAborted(),
  })) {
    if (table.geometryName === null) return null;
    if (table.geometry().store.types.some(Boolean)) types.add(geometryTypeOf(table));
  }
  return types.size === 1 ? [...types][0] : "Unknown";
}
