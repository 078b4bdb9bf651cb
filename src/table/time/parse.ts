import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { MICROS_PER_DAY, type StringColumn, TemporalColumn } from "../columns/index.js";
import { factorize } from "../keys/factorize.js";
import { columnOfTimes, dayStart, type ParsedTime, parseIso, timeOfDay } from "./iso.js";
import { MONTHS, WEEKDAYS } from "./names.js";
import { parseOffset } from "./zones.js";

export type TimeParser = (text: string) => ParsedTime | null;

const wordsOf = (names: readonly string[]): string =>
  names.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join("|");

/** What each strptime directive matches. The ranges are spelt out so that "%Y%m%d" splits "2020115" rightly. */
const PATTERNS: Record<string, string> = {
  Y: "\\d{4}",
  y: "\\d\\d",
  m: "1[0-2]|0?[1-9]",
  d: "3[01]|[12]\\d|[0 ]?[1-9]",
  j: "\\d{1,3}",
  H: "2[0-3]|[01]?\\d",
  I: "1[0-2]|0?[1-9]",
  M: "[0-5]?\\d",
  S: "[0-5]?\\d",
  f: "\\d{1,9}",
  p: "AM|PM",
  b: `Sept|${wordsOf(MONTHS)}`,
  a: wordsOf(WEEKDAYS),
  z: "Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?",
};
const SYNONYMS: Record<string, string> = {
  F: "%Y-%m-%d",
  T: "%H:%M:%S",
  R: "%H:%M",
  D: "%m/%d/%y",
  B: "%b",
  A: "%a",
  e: "%d",
  Z: "%z",
};

/** A parser for a strptime format such as "%d/%m/%Y %H:%M". */
export function parserOfFormat(format: string): TimeParser {
  if (format === "ISO8601") return parseLooseIso;
  const fields: string[] = [];
  const source = format
    .replace(/%-?(.)/g, (_, letter) => SYNONYMS[letter] ?? `%${letter}`)
    .replace(/%(.?)|\s+|[^\w]/g, (match, letter?: string) => {
      if (letter === undefined) return match.trim() === "" ? "\\s+" : `\\${match}`;
      if (letter === "%") return "%";
      if (!Object.hasOwn(PATTERNS, letter)) {
        const known = [...Object.keys(PATTERNS), ...Object.keys(SYNONYMS)]
          .map((each) => `%${each}`)
          .join(" ");
        throw new GeonoteError(
          `The date format ${quote(format)} has the unknown code %${letter}. The codes are ${known}.`,
        );
      }
      fields.push(letter);
      return `(${PATTERNS[letter]})`;
    });
  if (fields.length === 0)
    throw new GeonoteError(
      `The date format ${quote(format)} has no codes. Write it as Python does, such as "%d/%m/%Y %H:%M".`,
    );
  const pattern = new RegExp(`^${source}$`, "i");
  const dtype = fields.includes("z")
    ? "instant"
    : fields.some((field) => "HIMSf".includes(field))
      ? "datetime"
      : "date";
  return (text) => {
    const match = pattern.exec(text);
    if (match === null) return null;
    const parts: Record<string, string | undefined> = {};
    for (let k = 0; k < fields.length; k++) parts[fields[k]] = match[k + 1];
    const offset = parts.z === undefined ? 0 : parseOffset(parts.z);
    const micros = wallClockOf(parts) - offset;
    return Number.isNaN(micros) ? null : { dtype, micros, offset };
  };
}

function wallClockOf({
  Y,
  y,
  m = "1",
  b,
  d = "1",
  j,
  H = "0",
  I,
  p,
  M = "0",
  S = "0",
  f,
}: Record<string, string | undefined>): number {
  const year = Y !== undefined ? +Y : y !== undefined ? +y + (+y < 69 ? 2000 : 1900) : 1900;
  const month =
    b === undefined ? +m : MONTHS.findIndex((name) => name.toLowerCase().startsWith(b.toLowerCase())) + 1;
  const hour = I === undefined ? +H : (+I % 12) + (p?.toUpperCase() === "PM" ? 12 : 0);
  let day = dayStart(year, month, +d);
  if (j !== undefined) day = dayStart(year, 1, 1) + (+j - 1) * MICROS_PER_DAY;
  return j !== undefined && (+j < 1 || day >= dayStart(year + 1, 1, 1))
    ? NaN
    : day + timeOfDay(hour, +M, +S, f);
}

function parseLooseIso(text: string): ParsedTime | null {
  return parseIso(/^\d{4}-\d\d$/.test(text) ? `${text}-01` : text);
}

const CLOCKS = [
  "",
  ...["%H:%M", "%H:%M:%S", "%H:%M:%S.%f"].flatMap((clock) => [clock, `${clock}%z`, `${clock} %z`]),
  "%I:%M %p",
  "%I:%M:%S %p",
  "%I:%M%p",
];
const NAMED_DAYS = [
  "%d %b %Y",
  "%d-%b-%Y",
  "%d-%b-%y",
  "%b %d %Y",
  "%b %d, %Y",
  "%a, %d %b %Y",
  "%a %d %b %Y",
  "%a, %b %d, %Y",
  "%b %Y",
  "%Y",
];

/** The layouts of the day that are tried, in order, when no format is given. */
function dayLayouts(dayfirst: boolean): string[] {
  const orders = dayfirst ? ["%d/%m/", "%m/%d/"] : ["%m/%d/", "%d/%m/"];
  const numeric = ["%Y/%m/%d", ...["%Y", "%y"].flatMap((year) => orders.map((order) => order + year))];
  return [
    ...numeric.flatMap((layout) => ["/", "-", "."].map((mark) => layout.replaceAll("/", mark))),
    "%Y%m%d",
    "%Y:%m:%d",
    ...NAMED_DAYS,
  ];
}

const layoutParsers = new Map<string, TimeParser>();

/** A parser for one layout of the day, followed by any usual way to write the time. */
function parserOfLayout(day: string): TimeParser {
  let parser = layoutParsers.get(day);
  if (parser === undefined) {
    const formats = CLOCKS.flatMap((clock) =>
      clock === "" ? day : [" ", "T", ", "].map((gap) => day + gap + clock),
    );
    const parsers: TimeParser[] = [];
    const attempt = (k: number, text: string): ParsedTime | null =>
      (parsers[k] ??= parserOfFormat(formats[k]))(text);
    let last = 0;
    parser = (text) => {
      let time = day === "%Y%m%d" && !/^\d{8}/.test(text) ? undefined : attempt(last, text);
      for (let k = 0; time === null && k < formats.length; k++) if ((time = attempt(k, text))) last = k;
      return time ?? null;
    };
    layoutParsers.set(day, parser);
  }
  return parser;
}

export interface ParseTimesOptions {
  /** A strptime format, "ISO8601", or "mixed" to guess for each value. By default one is guessed for all. */
  format?: string;
  dayfirst?: boolean;
  /** "coerce" makes what cannot be read missing. */
  errors?: "raise" | "coerce";
  /** Gives instants in UTC, and takes times with no zone to be in UTC. */
  utc?: boolean;
}

/** Reads text as dates, datetimes or instants. `what` starts the messages, as in `read_csv: column "day"`. */
export function parseTimes(
  column: StringColumn,
  options: ParseTimesOptions = {},
  what = "to_datetime",
): TemporalColumn {
  const { format, errors = "raise", utc = false } = options;
  const { ids, firstRows } = factorize(column);
  const texts = Array.from(firstRows, (row) => (column.get(row) as string).trim());
  const isBlank = (text: string): boolean => /^(|nat|nan)$/i.test(text);
  const guess = (): { parse: TimeParser; layout?: string } =>
    guessParser(
      texts.filter((text) => !isBlank(text)),
      options,
      what,
    );
  const { parse, layout } =
    format === undefined || format === "mixed" ? guess() : { parse: parserOfFormat(format), layout: format };
  const times = columnOfTimes(texts.length, (id) => {
    const time = parse(texts[id]);
    if (time !== null) return utc ? { ...time, dtype: "instant", offset: 0 } : time;
    if (errors === "coerce" || isBlank(texts[id])) return null;
    throw new GeonoteError(
      `${what}: cannot read ${quote(texts[id])}, in row ${firstRows[id]}, as a date${layout ? ` of the form ${layout}` : ""}. ` +
        'Give its format, such as "%d/%m/%Y %H:%M", or use to_datetime with { errors: "coerce" } to make such values missing.',
    );
  });
  if (times === null)
    throw new GeonoteError(
      `${what}: some times have a zone and some have none. Use to_datetime with { utc: true } to take the latter as UTC.`,
    );
  return (utc ? new TemporalColumn("instant", times.micros) : times).take(ids);
}

/** The one layout that reads the most values, so that day and month never swap from row to row. */
function guessParser(
  texts: string[],
  { format, dayfirst }: ParseTimesOptions,
  what: string,
): { parse: TimeParser; layout?: string } {
  const layouts = ["ISO8601", ...dayLayouts(dayfirst ?? false)];
  const parserOf = (layout: string): TimeParser =>
    layout === "ISO8601" ? parseLooseIso : parserOfLayout(layout);
  if (format === "mixed")
    return {
      parse: (text) =>
        layouts.reduce((time: ParsedTime | null, layout) => time ?? parserOf(layout)(text), null),
    };
  if (texts.length === 0 || parseLooseIso(texts[0]) !== null)
    return { parse: parseLooseIso, layout: "ISO 8601" };
  let fitting: string[] = [];
  for (const text of texts.slice(0, 50))
    if (fitting.length === 0) fitting = layouts.filter((layout) => parserOf(layout)(text) !== null);
  if (fitting.length <= 1) return { parse: parserOf(fitting[0] ?? "ISO8601"), layout: fitting[0] };
  const [first, second] = fitting.map((layout) =>
    texts.reduce((count, text) => count + (parserOf(layout)(text) ? 1 : 0), 0),
  );
  const layout = fitting[second > first ? 1 : 0];
  const example =
    first === second
      ? texts.find((text) => parserOf(fitting[0])(text)?.micros !== parserOf(fitting[1])(text)?.micros)
      : undefined;
  if (example !== undefined && dayfirst === undefined) {
    warn(
      `${what}: dates such as ${quote(example)} were read with the month first. Say which comes first with { dayfirst: true } or { dayfirst: false }, or give a format.`,
    );
  } else if (second > first && dayfirst !== undefined) {
    warn(`${what}: the dates were read as ${layout}, in spite of dayfirst, because some fit no other way.`);
  }
  return { parse: parserOf(layout), layout };
}
