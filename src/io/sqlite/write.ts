import { rm, stat } from "node:fs/promises";
import { replaceFile } from "../../support/atomic-write.js";
import { GeonoteError, messageOf, quote } from "../../support/errors.js";
import type { Table } from "../../table/table.js";
import type { Writer } from "../format.js";
import { extensionOf } from "../source/names.js";
import { isGeoPackage } from "./catalog.js";
import { Database, databaseHeader, explainedError } from "./database.js";
import type { Dialect } from "./dialect.js";
import { geoPackage } from "./geopackage.js";
import { type LayerJob, LayerWriter } from "./layer-writer.js";
import { spatiaLite } from "./spatialite.js";

/** The latest write. Each waits for the one before, since SQLite would block the thread on its own lock. */
let queue: Promise<unknown> = Promise.resolve();

/** Writes one table, in one transaction, and leaves the others as they are. A new file appears only when whole. */
export function writeLayer(table: Table, path: string, job: LayerJob, preferred?: Dialect): Promise<void> {
  const written = queue.then(() => writeNow(table, path, job, preferred));
  queue = written.catch(() => {});
  return written;
}

async function writeNow(
  table: Table,
  path: string,
  job: LayerJob,
  preferred: Dialect | undefined,
): Promise<void> {
  const label = quote(path, 300);
  const fill = async (file: string, purpose: "write" | "create"): Promise<void> => {
    let database: Database | undefined;
    try {
      database = new Database(file, label, purpose);
      const dialect = isGeoPackage(database)
        ? geoPackage
        : (preferred ?? (extensionOf(path) === ".gpkg" ? geoPackage : spatiaLite));
      await new LayerWriter(database, dialect, table, job).write();
      database.exec("COMMIT");
    } catch (cause) {
      const error = explainedError(cause, label) as Error;
      if (error instanceof GeonoteError || error.name === "AbortError") throw error;
      throw new GeonoteError(
        `${job.call}: cannot write ${quote(job.name)} to ${label}: ${messageOf(cause)}. The file was not changed.`,
        { cause },
      );
    } finally {
      database?.close();
    }
  };
  if (databaseHeader(path) !== null) return fill(path, "write");
  const earlier = await stat(path).catch(() => null);
  if (earlier?.isFile() && earlier.size > 0 && (preferred === undefined || job.ifExists !== "replace")) {
    throw new GeonoteError(`${job.call}: ${label} is not a SQLite database. Choose another name.`);
  }
  await replaceFile(path, async (temporary) => {
    await fill(temporary, "create");
    // SQLite would play a deleted database's log into the new one.
    await Promise.all(["-journal", "-wal", "-shm"].map((suffix) => rm(path + suffix, { force: true })));
  });
}

function writerFor(dialect: Dialect): Writer<{ spatial_index?: boolean; spatialite?: boolean }> {
  return {
    options: { spatial_index: "boolean", ...(dialect === spatiaLite && { spatialite: [true] }) },
    namesLayers: true,
    appends: true,
    write: (table, path, { call, layer, append, options }) =>
      writeLayer(
        table,
        path,
        {
          call,
          name: layer,
          ifExists: append ? "append" : "replace",
          spatialIndex: options.spatial_index ?? true,
        },
        dialect,
      ),
  };
}

export const geoPackageWriter: Writer = writerFor(geoPackage);
export const spatiaLiteWriter: Writer = writerFor(spatiaLite);
