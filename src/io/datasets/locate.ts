import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { didYouMean, GeonoteError, listOf, messageOf, quote } from "../../support/errors.js";
import { checkValue } from "../../support/options.js";
import { builtFile, cachePath } from "../../support/paths.js";
import { readAll } from "../source/byte-source.js";
import { openSource } from "../source/open.js";
import { DATASETS } from "./catalogue.js";

const CALL = "datasets.get_path";

/** The local file of a sample. `GEONOTE_DATASETS_URL` names a mirror to download from, in place of the publisher. */
export async function datasetPath(name: string): Promise<string> {
  checkValue(CALL, "name", name, "string");
  const dataset = DATASETS.find((entry) => entry.name === name);
  if (dataset === undefined) {
    const names = DATASETS.map((entry) => entry.name);
    const hint = name === "naturalearth_lowres" ? ' Did you mean "countries"?' : didYouMean(name, names);
    throw new GeonoteError(
      `There is no sample dataset ${quote(name)}.${hint} The samples are ${listOf(names, 30)}.`,
    );
  }
  const { file, download } = dataset;
  if (download === undefined) {
    if (existsSync(builtFile("datasets", file))) return builtFile("datasets", file);
    throw new GeonoteError(
      "The sample datasets have not been built. Run `npm run build` in geonote's folder.",
    );
  }
  const path = cachePath("datasets", file);
  const isGenuine = (bytes: Uint8Array | null): boolean =>
    bytes !== null && createHash("sha256").update(bytes).digest("hex") === download.sha256;
  if (isGenuine(await readFile(path).catch(() => null))) return path;
  const mirror = process.env.GEONOTE_DATASETS_URL;
  const url = mirror ? `${mirror.replace(/\/$/, "")}/${file}` : download.url;
  const remedy = `Put a copy of ${file} at ${quote(path, 300)}, or use a sample that needs no download, such as "london_boroughs".`;
  const bytes = await fetched(url).catch((error) => {
    throw error instanceof GeonoteError
      ? new GeonoteError(
          `The sample ${quote(name)} has to be downloaded once. ${messageOf(error)} ${remedy}`,
          { cause: error },
        )
      : error;
  });
  if (!isGenuine(bytes))
    throw new GeonoteError(`${url} did not give the expected file: its checksum differs. ${remedy}`);
  await mkdir(dirname(path), { recursive: true });
  await writeFileAtomically(path, bytes);
  return path;
}

async function fetched(url: string): Promise<Uint8Array> {
  const source = await openSource(url, CALL);
  return readAll(source).finally(() => source.close());
}
