import {
  type Datum,
  datumOf,
  type Definition,
  type Earthbound,
  type Geographic,
  plainName,
} from "./definition.js";
import { datumKey, sameFigure, sameMeaning } from "./equivalence.js";
import {
  areas,
  datumById,
  datumsNamed,
  systemById,
  systemOfRow,
  type SystemRow,
  systemRows,
} from "./table.js";

/** The table's datum, found by code or by name. Its ellipsoid and meridian must agree with what was read. */
function recogniseDatum({ datum, id, name }: Geographic): Datum {
  const key = datumKey(datum.name);
  const sources: (() => (Datum | undefined)[])[] = [
    () => (datum.id === undefined ? [] : [datumById(datum.id)]),
    () => (id === undefined ? [] : [systemById(id)].map((system) => system && datumOf(system))),
    () => (key === "" ? [] : [key, key + plainName(datum.meridian.name)].flatMap(datumsNamed)),
    () => (key === "" ? [] : systemsNamed(name).map(datumOf)),
  ];
  for (const source of sources) {
    const found = source().find((known) => known !== undefined && sameFigure(known, datum));
    if (found !== undefined) return datum.toWgs84 ? { ...found, toWgs84: datum.toWgs84 } : found;
  }
  return { ...datum, id: undefined };
}

const isDeprecated = (row: SystemRow): number => row[4];

/** Current before deprecated, then EPSG before the other authorities. */
function byStanding([leftId, left]: [string, SystemRow], [rightId, right]: [string, SystemRow]): number {
  return (
    isDeprecated(left) - isDeprecated(right) ||
    Number(!leftId.startsWith("EPSG")) - Number(!rightId.startsWith("EPSG"))
  );
}

/** The systems with exactly this name, in EPSG's spelling or Esri's. */
export function systemsNamed(name: string): Earthbound[] {
  return systemRows(JSON.stringify(name))
    .filter(([, row]) => row[2] === name || row[3] === name)
    .sort(byStanding)
    .map(([id, row]) => systemOfRow(id, row));
}

/** The systems of the same name. Where Esri has no name for one, writers put underscores in EPSG's. */
function namesakes(definition: Earthbound): Earthbound[] {
  const { name, kind } = definition;
  const exact = systemsNamed(name);
  if (exact.length > 0 || !name.includes("_")) return exact;
  return systemRows(`["${kind}","${datumOf(definition).id}"`)
    .filter(([, row]) => plainName(row[2]) === plainName(name))
    .sort(byStanding)
    .map(([id, row]) => systemOfRow(id, row));
}

/** What WKT 1 may leave unsaid, so that only a code or a name can tell it. */
export interface Unsaid {
  /** Which way the axes point. */
  readonly axes?: boolean;
  /** Whether the method is the ellipsoid's or the sphere's. */
  readonly variant?: boolean;
}

function bearsOut(read: Earthbound, system: Earthbound, unsaid: Unsaid): boolean {
  if (sameMeaning(system, read)) return true;
  if (read.kind !== "projected" || system.kind !== "projected") return false;
  const { method } = system.conversion;
  const isVariant = unsaid.variant && method === `${read.conversion.method} (Spherical)`;
  return sameMeaning(system, {
    ...read,
    axes: unsaid.axes ? system.axes.map((axis) => ({ ...axis, unit: read.axes[0].unit })) : read.axes,
    conversion: isVariant ? { ...read.conversion, method } : read.conversion,
  });
}

/**
 * Ties what was read from text to the table. A system whose code or name is borne out by its numbers becomes the
 * table's entry. A code that the numbers contradict is dropped: the numbers win.
 */
export function recognise(read: Definition, unsaid: Unsaid = {}): Definition {
  if (read.kind === "local") return read;
  const definition: Earthbound =
    read.kind === "geographic"
      ? { ...read, datum: recogniseDatum(read) }
      : { ...read, base: recognise(read.base) as Geographic };
  const coded = read.id === undefined ? undefined : systemById(read.id);
  if (coded !== undefined && bearsOut(definition, coded, unsaid)) return coded;
  // Without a code to vouch for it, a shift written into the text is the author's choice, and is kept.
  const named = datumOf(definition).toWgs84 || read.name === "" ? [] : namesakes(definition);
  return (
    named.find((system) => bearsOut(definition, system, unsaid)) ??
    (coded ? { ...definition, id: undefined } : definition)
  );
}

/** The entry of the table that means the same, whatever its name. */
export function identify(definition: Definition, authority = ""): Earthbound | undefined {
  if (definition.kind === "local") return undefined;
  const datum = datumOf(definition).id;
  if (datum === undefined) return undefined;
  for (const [id, row] of systemRows(`["${definition.kind}","${datum}"`).sort(byStanding)) {
    const system = id.startsWith(authority) ? systemOfRow(id, row) : undefined;
    if (system !== undefined && sameMeaning(system, definition)) return system;
  }
  return undefined;
}

function words(text: string): string[] {
  const spaced = text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/([a-z])(\d)/g, "$1 $2");
  return spaced.split(/[^a-z0-9]+/).filter((word) => word !== "");
}

/** Current systems with every word of the query in their name or area. Matches by name come first. */
export function searchSystems(query: string, limit: number): Earthbound[] {
  const wanted = words(query);
  const areaNames = new Map(
    Array.from(areas.containing("\t"), ([key, [name]]) => [key, ` ${words(name).join(" ")}`]),
  );
  const found: { id: string; row: SystemRow; score: number }[] = [];
  for (const [id, row] of wanted.length === 0 ? [] : systemRows("\t")) {
    if (isDeprecated(row)) continue;
    const name = ` ${words(`${row[2]} ${id}`).join(" ")}`;
    const elsewhere = wanted.filter((word) => !name.includes(` ${word}`));
    if (!elsewhere.every((word) => areaNames.get(row[6])?.includes(` ${word}`))) continue;
    const phrase = `${name} `.includes(` ${wanted.join(" ")} `) ? 0 : 500;
    found.push({
      id,
      row,
      score: elsewhere.length * 1000 + phrase + row[2].length + (id.startsWith("EPSG") ? 0 : 10),
    });
  }
  return found
    .sort((a, b) => a.score - b.score)
    .slice(0, limit)
    .map(({ id, row }) => systemOfRow(id, row));
}
