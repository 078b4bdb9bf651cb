import { readdir } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { unescape } from "node:querystring";
import { GeonoteError } from "../../support/errors.js";
import { type Column, columnFromValues } from "../../table/columns/index.js";

/** The files of a partitioned dataset, and a value for each from every `key=value` folder. */
export interface Partitions {
  readonly paths: readonly string[];
  readonly keys: ReadonlyMap<string, Column>;
}

const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

export async function listPartitions(folder: string, label: string): Promise<Partitions> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => !entry.isDirectory() && /\.(geo)?parquet$|\.parq$|\.pq$/i.test(entry.name))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort(new Intl.Collator("en", { numeric: true }).compare)
    .map((path) => path.split(sep))
    .filter((segments) => !segments.some((segment) => /^[._][^=]*$/.test(segment)));
  if (files.length === 0) throw new GeonoteError(`${label} is a folder with no .parquet files in it.`);

  const texts = new Map<string, (string | null)[]>();
  files.forEach((segments, file) => {
    for (const segment of segments.slice(0, -1)) {
      const [key, value] = (/^([^=]+)=(.*)$/.exec(segment) ?? []).slice(1).map((part) => unescape(part));
      if (key === undefined) continue;
      const values = texts.get(key) ?? files.map(() => null);
      values[file] = value === NULL_PARTITION ? null : value;
      texts.set(key, values);
    }
  });
  const keys = new Map(Array.from(texts, ([key, values]) => [key, keyColumn(values)]));
  return { paths: files.map((segments) => join(folder, ...segments)), keys };
}

/** Codes with leading zeros stay text. */
function keyColumn(texts: readonly (string | null)[]): Column {
  const areIntegers = texts.every((text) => text === null || /^(0|-?[1-9]\d{0,17})$/.test(text));
  return columnFromValues(areIntegers ? texts.map((text) => text && BigInt(text)) : texts);
}
