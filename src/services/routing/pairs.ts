import { GeonoteError, plural } from "../../support/errors.js";
import { type Column, FloatColumn, StringColumn } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import type { Answer } from "../ask.js";
import { positionsOf } from "../positions.js";
import type { LonLat } from "../provider.js";
import { METRES_IN, type TravelOptions } from "./options.js";
import type { Cost } from "./router.js";

export type Pair = [from: LonLat, to: LonLat];
type Named = [name: string, column: Column];

const MAX_PAIRS = 2_000_000;
const RESULT_NAMES = ["origin", "destination", "distance", "duration", "status", "geometry"];

/** The journeys to ask for, and the columns that say which is which. */
export function pairUp(
  call: string,
  origins: Table,
  destinations: Table,
  pairwise = false,
): { pairs: (Pair | null)[]; carried: Named[] } {
  const counts = `${plural(origins.size, "origin")} and ${plural(destinations.size, "destination")}`;
  if (pairwise && origins.size !== destinations.size)
    throw new GeonoteError(
      `${call}: pairwise needs one destination for each origin, but there are ${counts}.`,
    );
  const size = pairwise ? origins.size : origins.size * destinations.size;
  if (size > MAX_PAIRS)
    throw new GeonoteError(
      `${call}: ${counts} make ${plural(size, "pair")}, over the limit of ${MAX_PAIRS.toLocaleString("en-US")}. Ask for part of the origins at a time.`,
    );
  const fromRows = new Int32Array(size).map((_, i) => (pairwise ? i : Math.floor(i / destinations.size)));
  const toRows = new Int32Array(size).map((_, i) => i % destinations.size);
  const from = positionsOf(call, "origins", origins.geometry());
  const to = positionsOf(call, "destinations", destinations.geometry());
  const pairs = Array.from(fromRows, (row, i): Pair | null => {
    const [start, end] = [from[row], to[toRows[i]]];
    return start && end && [start, end];
  });
  const [left, right] = [origins, destinations].map((table) => attributesOf(table).map(([name]) => name));
  const first = carriedColumns(origins, fromRows, "origin", [...RESULT_NAMES, ...right]);
  const taken = [...RESULT_NAMES, ...left, ...first.map(([name]) => name)];
  return { pairs, carried: [...first, ...carriedColumns(destinations, toRows, "destination", taken)] };
}

function attributesOf({ columns, index }: Table): Named[] {
  const levels = index.levels.flatMap(({ name, column }): Named[] =>
    name === null || columns.has(name) ? [] : [[name, column]],
  );
  return [...levels, ...[...columns].filter(([, { dtype }]) => dtype !== "geometry")];
}

/** The rows' labels, under the name of their role, and their columns, which get it as a prefix if their name is taken. */
export function carriedColumns(
  table: Table,
  rows: Int32Array,
  role: string,
  taken: readonly string[],
): Named[] {
  const attributes = attributesOf(table);
  const used = new Set([...taken, ...attributes.map(([name]) => name)]);
  const renamed = attributes.map(([name, column]): Named => {
    if (taken.includes(name)) while (used.has(name)) name = `${role}_${name}`;
    used.add(name);
    return [name, column];
  });
  const labels: Named[] = table.index.names[0] === null ? [[role, table.index.levels[0].column]] : [];
  return [...labels, ...renamed].map(([name, column]) => [name, column.take(rows)]);
}

export function statusColumn(answers: readonly Answer<unknown>[]): Named {
  return ["status", StringColumn.fromStrings(answers.map(({ status }) => status))];
}

export function costColumns(answers: readonly Answer<Cost>[], { units = "m" }: TravelOptions): Named[] {
  const amounts = (name: keyof Cost, unit: number): Named => [
    name,
    new FloatColumn(Float64Array.from(answers, ({ value }) => (value ? value[name] / unit : NaN))),
  ];
  return [amounts("distance", METRES_IN[units]), amounts("duration", 1), statusColumn(answers)];
}
