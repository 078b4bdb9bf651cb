import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { zipSync } from "fflate";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { cast } from "../../table/compute/cast.js";
import { concatTables } from "../../table/concat.js";
import type { Table } from "../../table/table.js";
import type { Writer } from "../format.js";
import { extensionOf, findSibling, stemOf } from "../source/names.js";
import { columnMismatch, earlierTables, inspectEarlier, requireCrsOfFile } from "../tabular/append.js";
import { featureTable } from "../tabular/assemble.js";
import { attributesOf, requireFinite } from "../tabular/losses.js";
import { encodingOption, UTF8 } from "../text/encoding.js";
import { shapefileReader } from "./read.js";
import { replaceTogether } from "./replace.js";
import { dbfNames, encodeDbf } from "./write-dbf.js";
import { encodeShapes } from "./write-shp.js";

/** Everything that describes a shapefile's earlier contents: indexes, metadata, other CRS files. */
const SIDECARS =
  ".shx .dbf .prj .cpg .qpj .qix .sbn .sbx .fbn .fbx .ain .aih .ixs .mxs .idm .ind .shp.xml".split(" ");

export const shapefileWriter: Writer<{ encoding?: string }> = {
  options: { encoding: "string" },
  appends: true,

  async write(table, path, request) {
    const { call, layer, options } = request;
    const encoding = encodingOption(options.encoding) ?? UTF8;
    const extension = extensionOf(path);
    if (!/^\.(shp|zip|shz)$/.test(extension))
      throw new GeonoteError(
        `${call}: the name of a shapefile ends in .shp, or .zip for a zipped one, but this is ${quote(basename(path))}.`,
      );
    const earlier = await inspectEarlier(path, request, (source) =>
      earlierTables(shapefileReader, source, call, options),
    );
    const parts = encodeParts(
      earlier ? joined(earlier, table, encoding, `${call}: ${quote(path, 300)}`) : table,
      encoding,
      call,
    );
    if (extension !== ".shp")
      return writeFileAtomically(
        path,
        zipSync(Object.fromEntries(parts.map(([part, bytes]) => [layer + part, bytes])), { level: 4 }),
      );
    const [folder, name] = [dirname(path), basename(path)];
    const present = (await readdir(folder).catch(() => [])).filter((other) => other.startsWith(stemOf(name)));
    const names = parts.map(([part]) =>
      part === ".shp" ? name : (findSibling(present, name, part) ?? stemOf(name) + part),
    );
    const stale = present.filter(
      (other) => SIDECARS.includes(other.slice(stemOf(name).length).toLowerCase()) && !names.includes(other),
    );
    await replaceTogether(
      parts.map(([, bytes], i) => [join(folder, names[i]), bytes]),
      stale.map((other) => join(folder, other)),
    );
  },
};

/** The file's rows and then the new ones, whose names are cut as the file's were. */
function joined(earlier: Table[], table: Table, encoding: string, subject: string): Table {
  const own = attributesOf(earlier[0]).map(([name]) => name);
  const added = attributesOf(table);
  const names = dbfNames(
    added.map(([name]) => name),
    encoding,
  );
  if (own.length !== names.length || !names.every((name) => own.includes(name)))
    throw columnMismatch(own, names, subject);
  requireCrsOfFile(earlier[0].geometry().crs, table.geometry().crs, subject);
  const columns = added.map(
    ([, column], i) =>
      [
        names[i],
        earlier[0].column(names[i]).dtype === "string" ? cast(column, "string", names[i]) : column,
      ] as const,
  );
  return concatTables([...earlier, featureTable(columns, table.geometry(), table.size, subject)], {
    ignoreIndex: true,
  });
}

function encodeParts(table: Table, encoding: string, call: string): [extension: string, bytes: Uint8Array][] {
  const { store, crs } = table.geometry();
  if (/^(utf-?(16|32)|ucs)/.test(encoding))
    throw new GeonoteError(
      `${call}: a shapefile cannot be in ${encoding}. Leave out encoding to write UTF-8.`,
    );
  requireFinite(store, `${call}: a shapefile`);
  const { shp, shx } = encodeShapes(store, call);
  const dbf = encodeDbf(attributesOf(table), table.size, encoding, call);
  if (crs === null)
    warn(
      `${call}: these geometries have no CRS, so the shapefile has no .prj and other programs will not know where they lie. Declare it with set_crs(...).`,
    );
  if (store.types.some((_, row) => store.isBlank(row) && !store.isMissing(row)))
    warn(`${call}: a shapefile has no empty geometries, so those were written as missing.`);
  if (store.z?.some(Number.isNaN))
    warn(`${call}: in a shapefile all geometries have Z or none do, so those without were given a Z of 0.`);
  const parts: [string, Uint8Array][] = [
    [".shp", shp],
    [".shx", shx],
    [".dbf", dbf],
    [".cpg", Buffer.from(encoding.toUpperCase().replace(/^(WINDOWS-|CP)/, ""))],
  ];
  return crs === null ? parts : [...parts, [".prj", Buffer.from(crs.to_wkt("WKT1_ESRI"))]];
}
