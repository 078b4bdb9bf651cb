import { readFileSync } from "node:fs";
import { GeonoteError } from "../support/errors.js";
import { makeConversion, quantityOfName } from "./conversion.js";
import {
  type Axis,
  type Box,
  type Datum,
  type Earthbound,
  type Geographic,
  plainName,
} from "./definition.js";
import { findMethod, PARAMETER_NAMES } from "./methods.js";
import { unitOf } from "./units.js";

/**
 * A file of lines that each hold a key, a tab and a JSON array. Entries are found by searching the bytes and
 * only those are parsed, so first use costs one read and no index.
 */
class DataFile<Row> {
  private bytes: Buffer | undefined;

  constructor(private readonly name: string) {}

  get(key: string): Row | undefined {
    return /\s/.test(key) ? undefined : this.containing(`\n${key}\t`).next().value?.[1];
  }

  /** The entries whose lines hold this text. */
  *containing(text: string): Generator<[string, Row], undefined> {
    const bytes = (this.bytes ??= readFileSync(new URL(`./data/${this.name}.tsv`, import.meta.url)));
    for (let at = bytes.indexOf(text, bytes.indexOf("\n")); at >= 0;) {
      const start = bytes.lastIndexOf("\n", at) + 1;
      const end = bytes.indexOf("\n", start);
      const [key, json] = bytes.toString("utf8", start, end).split("\t");
      yield [key, JSON.parse(json)];
      at = bytes.indexOf(text, end);
    }
  }
}

type Described = [
  datum: string,
  name: string,
  esriName: string,
  deprecated: number,
  axes: string,
  area: string,
];
export type SystemRow =
  | [kind: "geographic", ...Described]
  | [
      kind: "projected",
      ...Described,
      base: string,
      conversion: string,
      method: string,
      values: Record<string, number>,
    ];
/** A 3D or compound system points to its horizontal part. */
type OtherRow = [kind: "part", id: string] | [kind: "geocentric", name: string];
type DatumRow = [
  name: string,
  esriName: string,
  ellipsoid: string,
  esriEllipsoid: string,
  a: number,
  rf: number,
  meridian: string,
  degrees: number,
  plainNames: string[],
];
type AxisRow = [
  name: string,
  abbreviation: string,
  direction: string,
  unit: string,
  factor: number,
  meridian?: number,
];
export type StepRow = [
  from: string,
  to: string,
  kind: "helmert" | "offset",
  values: number[],
  reversed: number,
];
/** `flat` marks a shift published between 2D systems, which PROJ prefers. */
export type ShiftRow = [
  from: string,
  to: string,
  name: string,
  accuracy: number | null,
  box: Box,
  flat: number,
  offshore: number,
  steps: StepRow[],
];

const systems = new DataFile<SystemRow | OtherRow>("systems");
const datums = new DataFile<DatumRow>("datums");
const axisSets = new DataFile<AxisRow[]>("axes");
export const areas = new DataFile<[name: string, ...Box]>("areas");
export const shifts = new DataFile<ShiftRow>("shifts");
/** Published grids, by file name in lower case. */
export const grids = new DataFile<[from: string, to: string, accuracy: number | null]>("grids");

function cached<T>(make: (key: string) => T): (key: string) => T {
  const made = new Map<string, T>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as T;
  };
}

export const datumById = cached((id): Datum | undefined => {
  const row = datums.get(id);
  if (row === undefined) return undefined;
  const [name, esriName, ellipsoid, esriEllipsoid, a, rf, meridian, degrees] = row;
  return {
    id,
    name,
    esriName,
    ellipsoid: { name: ellipsoid, esriName: esriEllipsoid, a, rf },
    meridian: { name: meridian, degrees },
  };
});

/**
 * The datums that go by a name, given as `plainName` leaves it. Aliases are shared ("ETRS89" is also one of
 * Ireland's IRENET95), so a datum comes first if the name is its own or that of its geographic system.
 */
export function datumsNamed(plain: string): Datum[] {
  const rows = [...datums.containing(`"${plain}"`)].filter(([, row]) => row[8].includes(plain));
  const found = rows.map(([id]) => datumById(id) as Datum);
  if (found.length < 2) return found;
  const isOwn = (name = ""): boolean => plainName(name.replace(/^D_/, "")) === plain;
  const owners = found.filter(
    ({ id, name, esriName }) =>
      isOwn(name) || isOwn(esriName) || systemRows(`["geographic","${id}"`).some(([, row]) => isOwn(row[2])),
  );
  return [...new Set([...owners, ...found])];
}

const axesByKey = cached((key): Axis[] =>
  (axisSets.get(key) as AxisRow[]).map(([name, abbreviation, direction, unit, factor, meridian]) => ({
    name,
    abbreviation,
    direction,
    unit: unitOf(unit, factor),
    meridian,
  })),
);

const areaByKey = cached((key): Earthbound["area"] => {
  if (key === "") return undefined;
  const [name, ...box] = areas.get(key) as [string, ...Box];
  return { name, box };
});

export function geocentricError(name: string): GeonoteError {
  return new GeonoteError(
    `${name} is a geocentric system (X, Y, Z from the centre of the Earth), and geonote works with ` +
      'geographic and projected ones. Use one of those, such as "EPSG:4326".',
  );
}

/** The system with a code such as "EPSG:4326". */
export const systemById = cached((id): Earthbound | undefined => {
  const row = systems.get(id);
  if (row?.[0] === "geocentric") throw geocentricError(`${id} (${row[1]})`);
  if (row?.[0] === "part") return systemById(row[1]);
  return row && systemOfRow(id, row);
});

export function systemOfRow(id: string, row: SystemRow): Earthbound {
  const [, datum, name, esriName, , axes, area] = row;
  const common = { id, name, esriName, axes: axesByKey(axes), area: areaByKey(area) };
  if (row[0] === "geographic") return { kind: "geographic", ...common, datum: datumById(datum) as Datum };
  const [base, conversionName, method, values] = [row[7], row[8], row[9], row[10]];
  const parameters = Object.entries(values).map(([key, value]) => {
    const code = Number(key) || undefined;
    const name = PARAMETER_NAMES[code ?? 0] ?? key;
    return { name, code, value, quantity: quantityOfName(name) };
  });
  const conversion = makeConversion(conversionName, findMethod(method) ?? method, parameters);
  return { kind: "projected", ...common, base: systemById(base) as Geographic, conversion };
}

/** The 2D systems whose lines hold this text. */
export function systemRows(text: string): [string, SystemRow][] {
  return [...systems.containing(text)].filter(
    (entry): entry is [string, SystemRow] => entry[1][0] === "geographic" || entry[1][0] === "projected",
  );
}
