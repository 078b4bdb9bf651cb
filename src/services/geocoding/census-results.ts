import Papa from "papaparse";
import type { Answer } from "../ask.js";
import { isLonLat } from "../positions.js";
import type { Place } from "../provider.js";

export const MATCH_COLUMNS = ["match_type", "tiger_line_id", "side"] as const;
export const GEOGRAPHY_COLUMNS = ["state", "county", "tract", "block"] as const;
/** The Census geocoder's positions are on NAD83. */
export const CENSUS_EPSG = 4269;
/** How many digits each of `GEOGRAPHY_COLUMNS` has. */
const CODE_WIDTHS = [2, 3, 6, 4];

/** A match, with the texts of `MATCH_COLUMNS` and then any of `GEOGRAPHY_COLUMNS`. */
export interface CensusPlace extends Place {
  details: string[];
}

export interface CensusRow {
  readonly id: string;
  readonly input: string;
  readonly answer: Answer<CensusPlace>;
}

/** The rows of a batch's results, and the numbers, from 1, of those that make no sense. */
export function parseCensusResults(text: string): { rows: CensusRow[]; unreadable: number[] } {
  const { data, errors } = Papa.parse<string[]>(text.replace(/^"?sep=."?$/im, "").replace(/\r\n?/g, "\n"), {
    delimiter: (all) => /([,;\t])\s*"?(?:Match|No_Match|Tie)\b/.exec(all)?.[1] ?? ",",
    newline: "\n",
  });
  const torn = new Set(errors.map(({ row }) => row));
  const rows: CensusRow[] = [];
  const unreadable: number[] = [];
  for (const [at, untrimmed] of data.entries()) {
    const fields = untrimmed.map((field) => field.trim());
    if (!fields.some(Boolean)) continue;
    const answer = torn.has(at) ? null : answerOf(fields);
    if (answer === null) unreadable.push(at + 1);
    else rows.push({ id: fields[0], input: fields[1], answer });
  }
  return { rows, unreadable };
}

function answerOf([
  ,
  ,
  status,
  matchType,
  address,
  position = "",
  ...rest
]: string[]): Answer<CensusPlace> | null {
  if (status === "No_Match") return { status: "no_match" };
  if (status === "Tie") return { status: "tie" };
  const lonLat = position.split(",").map((part) => (part.trim() === "" ? NaN : Number(part)));
  if (status !== "Match" || lonLat.length !== 2 || !isLonLat(lonLat) || rest.length < 2) return null;
  // A spreadsheet or pandas that saved the file again took the codes for numbers.
  const [line, side, ...codes] = rest.map((field) => field.replace(/^(\d+)\.0$/, "$1"));
  const padded = codes.map((code, i) =>
    /^\d+$/.test(code) ? code.padStart(CODE_WIDTHS[i] ?? 0, "0") : code,
  );
  return {
    status: "ok",
    value: {
      address,
      longitude: lonLat[0],
      latitude: lonLat[1],
      details: [matchType, line, side, ...padded],
    },
  };
}
