import { POINT } from "../../geometry/types.js";
import { GeonoteError, listOf, plural } from "../../support/errors.js";
import { type Column, StringColumn } from "../../table/columns/index.js";
import type { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import type { Answer } from "../ask.js";
import { columnOfRings } from "../positions.js";
import type { Place } from "../provider.js";
import {
  CENSUS_EPSG,
  type CensusPlace,
  GEOGRAPHY_COLUMNS,
  MATCH_COLUMNS,
  parseCensusResults,
} from "./census-results.js";

const texts = (name: string, values: (string | null | undefined)[]): [string, Column] => [
  name,
  StringColumn.fromStrings(values.map((value) => value || null)),
];

export function placeTable(answers: readonly Answer<Place>[], index?: RowIndex, epsg = 4326): Table {
  const points = answers.map(
    ({ value }) => value && [[[value.longitude, value.latitude] as [number, number]]],
  );
  const columns: [string, Column][] = [
    ["geometry", columnOfRings(POINT, points, epsg)],
    texts(
      "address",
      answers.map(({ value }) => value?.address),
    ),
    texts(
      "status",
      answers.map(({ status }) => status),
    ),
  ];
  return new Table(columns, { index, geometry: "geometry" });
}

export function censusTable(
  answers: readonly Answer<CensusPlace>[],
  geographies: boolean,
  index?: RowIndex,
): Table {
  const names = [...MATCH_COLUMNS, ...(geographies ? GEOGRAPHY_COLUMNS : [])];
  const table = placeTable(answers, index, CENSUS_EPSG);
  const details = names.map((name, at) =>
    texts(
      name,
      answers.map(({ value }) => value?.details[at]),
    ),
  );
  return table.withColumns([...table.columns, ...details]);
}

/** A downloaded results file, in its own order. `label` names it. */
export function censusResultsTable(call: string, label: string, text: string): Table {
  const { rows, unreadable } = parseCensusResults(text);
  if (rows.length === 0 || unreadable.length > 0) {
    const problem =
      rows.length === 0
        ? "is not a results file of the US Census geocoder"
        : `has ${plural(unreadable.length, "row")} that cannot be read (${listOf(unreadable, 5)})`;
    throw new GeonoteError(
      `${call}: ${label} ${problem}. There is no header, and each row has an id, an address, then Match, No_Match ` +
        'or Tie; a match goes on with its type, its address, "lon,lat", a line id and a side. Download the ' +
        "file again, or use read_csv.",
    );
  }
  const answers = rows.map(({ answer }) => answer);
  const table = censusTable(
    answers,
    answers.some(({ value }) => value?.details[MATCH_COLUMNS.length]),
  );
  return table.withColumns([
    texts(
      "id",
      rows.map(({ id }) => id),
    ),
    texts(
      "input_address",
      rows.map(({ input }) => input),
    ),
    ...table.columns,
  ]);
}
