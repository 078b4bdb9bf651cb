import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { GeonoteError } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { packageRoot } from "../../support/paths.js";

// gdal3.js sets globals, finds its data by the working folder and cannot be interrupted, so it gets a process.

/** Open a dataset, then describe it or, given `convert`, turn a layer into a GeoPackage with those arguments. */
export interface GdalJob {
  readonly path: string;
  readonly openOptions: readonly string[];
  readonly convert?: readonly string[];
}

export interface GdalReply {
  /** What `ogrinfo -json` says of the layers. */
  readonly layers?: { name: string; geometryFields: { type: string }[] }[];
  readonly bytes?: Uint8Array;
  /** GDAL's warnings and errors. */
  readonly log: readonly string[];
}

const IDLE_MS = 10_000;

const PROGRAM = `
  let log = [];
  const ready = require("./gdal3.node.js")({ path: ".", logHandler() {}, errorHandler: (line) => log.push(line) });
  process.on("message", async ({ path, openOptions, convert }) => {
    const gdal = await ready;
    const reply = { log: (log = []) };
    try {
      const [dataset] = (await gdal.open(path, openOptions)).datasets;
      if (convert) {
        // It also rejects after a mere warning, so the log decides.
        await gdal.ogr2ogr(dataset, ["-f", "GPKG", ...convert], "layer").catch(() => {});
        reply.bytes = await gdal.getFileBytes("/output/layer.gpkg");
      } else reply.layers = (await gdal.ogrinfo(dataset)).layers;
      await gdal.close(dataset);
    } catch (error) {
      log.push("ERROR 1: " + ([error].flat()[0]?.message || "GDAL cannot open it"));
    }
    process.send(reply);
  });`;

let running: { child: ChildProcess; idle?: NodeJS.Timeout } | null = null;
let queue: Promise<unknown> = Promise.resolve();

/** gdal3.js may be installed beside geonote, or in the folder of the notebook. */
export function findGdal(label: string, folders: readonly string[] = [packageRoot, process.cwd()]): string {
  for (const folder of folders) {
    try {
      return dirname(createRequire(join(folder, "index.js")).resolve("gdal3.js/dist/package/gdal3.node.js"));
    } catch {
      continue;
    }
  }
  throw new GeonoteError(
    `${label} is in a format that needs the optional package gdal3.js (41 MB). Run \`npm install gdal3.js\` in this folder, then read it again.`,
  );
}

export function runGdal(job: GdalJob, label: string): Promise<GdalReply> {
  const reply = queue.then(() => runNow(job, label));
  queue = reply.catch(() => {});
  return reply;
}

async function runNow(job: GdalJob, label: string): Promise<GdalReply> {
  const current = (running ??= {
    child: spawn(process.execPath, ["--input-type=commonjs", "-e", PROGRAM], {
      cwd: findGdal(label),
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      serialization: "advanced",
    }),
  });
  const { child } = current;
  const stop = (): void => {
    running = null;
    child.kill();
  };
  clearTimeout(current.idle);
  child.ref();
  const finished = new AbortController();
  const signal = AbortSignal.any([finished.signal, ...(host.signal ? [host.signal] : [])]);
  try {
    child.send(job);
    const died = once(child, "exit", { signal }).then(() =>
      Promise.reject(new Error("GDAL stopped while reading it")),
    );
    const [reply] = await Promise.race([once(child, "message", { signal }), died]);
    child.unref();
    child.channel?.unref();
    // After a failure, neither GDAL's memory nor its last output can be trusted.
    if ((reply as GdalReply).log.some((line) => line.startsWith("ERROR"))) stop();
    else current.idle = setTimeout(stop, IDLE_MS).unref();
    return reply;
  } catch (error) {
    stop();
    throw error;
  } finally {
    finished.abort();
  }
}
