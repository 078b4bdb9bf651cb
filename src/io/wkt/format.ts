import { rowToWkt } from "../../geometry/codecs/index.js";
import { listOf } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { StringColumn } from "../../table/columns/index.js";
import { Table } from "../../table/table.js";
import type { Reader, Writer } from "../format.js";
import { GEOMETRY_RULES, GeometryFinder, type GeometryOptions } from "../tabular/find-geometry.js";
import { attributesOf, warnOfLostCrs } from "../tabular/losses.js";
import { rowChunks, writeText } from "../text/output.js";
import { readText } from "../text/window.js";

/** One geometry after another. A geometry runs on over lines until its brackets close. */
export const wktReader: Reader<{ encoding?: string } & GeometryOptions> = {
  options: { encoding: "string", crs: "any", on_invalid: GEOMETRY_RULES.on_invalid },

  async *read(source, { options }) {
    const texts: string[] = [];
    let depth = 0;
    for (const line of (await readText(source, options.encoding)).split(/[\r\n]+/)) {
      if (line.trim() === "") continue;
      if (depth > 0 || /^\s*\(/.test(line)) texts.push(`${texts.pop() ?? ""} ${line}`);
      else texts.push(line);
      for (const character of line) depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    }
    const table = new Table([["geometry", StringColumn.fromStrings(texts)]]);
    yield new GeometryFinder({ ...options, geometry: "geometry" }, source.label).apply(table);
  },
};

export const wktWriter: Writer = {
  write(table, path, { call }) {
    const { store } = table.geometry();
    const names = attributesOf(table).map(([name]) => name);
    if (names.length > 0)
      warn(
        `${call}: a WKT file holds only geometries, so ${listOf(names)} ${names.length === 1 ? "was" : "were"} left out. CSV keeps both.`,
      );
    if (store.types.includes(0))
      warn(
        `${call}: a WKT file has no missing geometries, so those were written as GEOMETRYCOLLECTION EMPTY.`,
      );
    warnOfLostCrs(table, `${call}: the file`);
    return writeText(
      path,
      rowChunks(store.size, (row) => `${rowToWkt(store, row) ?? "GEOMETRYCOLLECTION EMPTY"}\n`),
    );
  },
};
