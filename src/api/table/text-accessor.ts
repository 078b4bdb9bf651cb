import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { flagsWhere } from "../../table/columns/build.js";
import {
  type Column,
  columnFromValues,
  StringColumn,
  type Value,
  valuesOf,
} from "../../table/columns/index.js";
import { textOf } from "../../table/compute/cast.js";
import { capitalize, mapText, pad, patternOf, sliceOf, split, strip } from "../../table/compute/text.js";
import { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { LABELLED, SeriesBase, wrapFrame } from "../internal.js";
import type { Series } from "../series.js";
import { columnOn, type Names, type Values } from "./inputs.js";
import { withValues } from "./results.js";

/** Options of the tests of text. */
export interface MatchOptions {
  /** Whether upper and lower case differ (the default). */
  case?: boolean;
  /** The answer for a missing value: false by default. */
  na?: boolean;
}

function textIn(owner: SeriesBase): StringColumn {
  return textOf(owner[LABELLED].column, owner[LABELLED].name);
}

function mapped(owner: SeriesBase, compute: (text: string) => Value, sample?: Value): Series {
  return withValues(owner, mapText(textIn(owner), compute, sample));
}

function tested(owner: SeriesBase, test: (text: string) => boolean, na = false): Series {
  const answers = mapText(textIn(owner), test, false);
  return withValues(
    owner,
    flagsWhere(answers.size, (row) => answers.get(row) ?? na),
  );
}

function matched(
  owner: SeriesBase,
  call: string,
  pattern: string | RegExp,
  end: string,
  options?: MatchOptions,
): Series {
  const given = checkOptions(call, options, { case: "boolean", na: "boolean" });
  const { source, flags } = patternOf(pattern, { ignoreCase: given.case === false }, call);
  const anchored = new RegExp(`^(?:${source})${end}`, flags);
  return tested(owner, (text) => anchored.test(text), given.na);
}

function hasAffix(
  owner: SeriesBase,
  call: string,
  method: "startsWith" | "endsWith",
  affixes: Names,
  options?: { na?: boolean },
): Series {
  checkValue(call, "the text", affixes, "names");
  return tested(
    owner,
    (text) => [affixes].flat().some((affix) => text[method](affix)),
    checkOptions(call, options, { na: "boolean" }).na,
  );
}

/** Works on the items of lists, as `split` gives, or on the characters of text. */
function mappedItems(
  owner: SeriesBase,
  compute: (items: Value[], isText: boolean) => Value,
  sample?: Value,
): Series {
  const { column } = owner[LABELLED];
  if (column.dtype !== "list") return mapped(owner, (text) => compute([...text], true), sample);
  return withValues(owner, columnFromValues(valuesOf(column).map((items) => items && compute(items, false))));
}

function frameOfParts(owner: SeriesBase, lists: Column, names: string[]): DataFrame {
  const rows = valuesOf(lists);
  const columns = names.map(
    (name, k) => [name, StringColumn.fromStrings(rows.map((parts) => parts?.[k]))] as const,
  );
  return wrapFrame(new Table(columns, { index: owner[LABELLED].index }));
}

/** Text methods for each value of a series: `series.str`. Missing values stay missing, and fail every test. */
export class TextAccessor extends SeriesBase {
  /** @internal */
  constructor(series: SeriesBase) {
    super();
    this[LABELLED] = series[LABELLED];
  }

  /** The number of characters, or of items in a list. */
  len(): Series {
    return mappedItems(this, (items) => items.length, 0);
  }

  /** In lower case. */
  lower(): Series {
    return mapped(this, (text) => text.toLowerCase());
  }

  /** In upper case. */
  upper(): Series {
    return mapped(this, (text) => text.toUpperCase());
  }

  /** With a capital at the start of each word, and the rest in lower case. */
  title(): Series {
    return mapped(this, (text) => text.replace(/\p{Cased}+/gu, capitalize));
  }

  /** With a capital at the start, and the rest in lower case. */
  capitalize(): Series {
    return mapped(this, capitalize);
  }

  /** Without white space, or the given characters, at either end. */
  strip(characters?: string): Series {
    return mapped(this, (text) => strip(text, characters, "both"));
  }

  /** Without white space, or the given characters, at the start. */
  lstrip(characters?: string): Series {
    return mapped(this, (text) => strip(text, characters, "start"));
  }

  /** Without white space, or the given characters, at the end. */
  rstrip(characters?: string): Series {
    return mapped(this, (text) => strip(text, characters, "end"));
  }

  /** Without this beginning, where it is there. */
  removeprefix(prefix: string): Series {
    return mapped(this, (text) => (text.startsWith(prefix) ? text.slice(prefix.length) : text));
  }

  /** Without this ending, where it is there. */
  removesuffix(suffix: string): Series {
    return mapped(this, (text) =>
      text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text,
    );
  }

  /** With leading zeros up to a width, after any sign: "6037" becomes "06037". */
  zfill(width: number): Series {
    checkValue("str.zfill", "width", width, "count");
    return mapped(this, (text) =>
      /^[+-]/.test(text)
        ? text[0] + pad(text.slice(1), width - 1, "left", "0")
        : pad(text, width, "left", "0"),
    );
  }

  /** Filled out to a width: on the left with spaces, unless `side` or `fillchar` say otherwise. */
  pad(width: number, options?: { side?: "left" | "right" | "both"; fillchar?: string }): Series {
    checkValue("str.pad", "width", width, "count");
    const { side = "left", fillchar = " " } = checkOptions("str.pad", options, {
      side: ["left", "right", "both"],
      fillchar: "string",
    });
    if ([...fillchar].length !== 1) throw new GeonoteError("str.pad: fillchar must be one character.");
    return mapped(this, (text) => pad(text, width, side, fillchar));
  }

  /** The characters, or list items, from `start` up to but not including `stop`: Python's `str[start:stop]`. */
  slice(start?: number | null, stop?: number | null, step?: number | null): Series {
    for (const position of [start, stop, step])
      checkValue("str.slice", "a position", position ?? 0, "integer");
    if (step === 0)
      throw new GeonoteError("str.slice: step cannot be 0. Leave it out to take every character.");
    return mappedItems(this, (items, isText) =>
      isText ? sliceOf(items, start, stop, step).join("") : sliceOf(items, start, stop, step),
    );
  }

  /** The character, or list item, at a position; -1 is the last: Python's `str[0]`. */
  get(position: number): Series {
    checkValue("str.get", "position", position, "integer");
    return mappedItems(this, (items) => items.at(position));
  }

  /** Whether a pattern occurs anywhere. As in pandas, text is a regular expression unless `regex` is false. */
  contains(pattern: string | RegExp, options?: MatchOptions & { regex?: boolean }): Series {
    const given = checkOptions("str.contains", options, { case: "boolean", na: "boolean", regex: "boolean" });
    const expression = patternOf(
      pattern,
      { regex: given.regex, ignoreCase: given.case === false },
      "str.contains",
    );
    return tested(this, (text) => expression.test(text), given.na);
  }

  /** Whether a regular expression matches at the start. */
  match(pattern: string | RegExp, options?: MatchOptions): Series {
    return matched(this, "str.match", pattern, "", options);
  }

  /** Whether a regular expression matches the whole text. */
  fullmatch(pattern: string | RegExp, options?: MatchOptions): Series {
    return matched(this, "str.fullmatch", pattern, "$", options);
  }

  /** Whether the text begins with this, or with one of these. */
  startswith(prefix: Names, options?: { na?: boolean }): Series {
    return hasAffix(this, "str.startswith", "startsWith", prefix, options);
  }

  /** Whether the text ends with this, or with one of these. */
  endswith(suffix: Names, options?: { na?: boolean }): Series {
    return hasAffix(this, "str.endswith", "endsWith", suffix, options);
  }

  /** Whether the text is one or more digits and nothing else. */
  isdigit(): Series {
    return tested(this, (text) => /^\p{Nd}+$/u.test(text));
  }

  /** How many times a regular expression matches. */
  count(pattern: string | RegExp): Series {
    const expression = patternOf(pattern, { flags: "g" }, "str.count");
    return mapped(this, (text) => text.match(expression)?.length ?? 0, 0);
  }

  /** Replaces every occurrence. Text is literal unless `regex` is true; with a regular expression, "$1" is its first group. */
  replace(
    pattern: string | RegExp,
    replacement: string | ((match: string, ...groups: Value[]) => string),
    options?: { regex?: boolean; case?: boolean },
  ): Series {
    const { regex = typeof pattern !== "string", case: isExact } = checkOptions("str.replace", options, {
      regex: "boolean",
      case: "boolean",
    });
    if (typeof replacement !== "function")
      checkValue("str.replace", "the replacement", replacement, "string");
    const expression = patternOf(
      pattern,
      { regex, ignoreCase: isExact === false, flags: "g" },
      "str.replace",
    );
    const template =
      typeof replacement === "function"
        ? replacement
        : regex
          ? replacement.replace(/\\(\d)/g, "$$$1")
          : () => replacement;
    return mapped(this, (text) => text.replace(expression, template as string));
  }

  /** Cuts at a separator, or at white space, at most `n` times. It gives lists, or with `expand` the columns "0", "1", ... */
  split(separator: string | RegExp | null, options: { n?: number; expand: true }): DataFrame;
  split(separator?: string | RegExp | null, options?: { n?: number; expand?: false }): Series;
  split(
    separator: string | RegExp | null = null,
    options?: { n?: number; expand?: boolean },
  ): Series | DataFrame {
    const { n = 0, expand } = checkOptions("str.split", options, { n: "integer", expand: "boolean" });
    const expression =
      separator === null ? null : patternOf(separator, { regex: false, flags: "g" }, "str.split");
    const lists = mapped(this, (text) => split(text, expression, n > 0 ? n : Infinity), [""]);
    if (!expand) return lists;
    return frameOfParts(
      this,
      lists[LABELLED].column,
      Array.from({ length: lists.str.len().max() ?? 0 }, (_, k) => String(k)),
    );
  }

  /** The groups of a regular expression's first match, as columns named for them or "0", "1", ... */
  extract(pattern: string | RegExp): DataFrame {
    const expression = patternOf(pattern, {}, "str.extract");
    const openings = expression.source
      .replace(/\\.|\[(\\.|[^\]\\])*\]/g, "")
      .matchAll(/\((?:\?<([^=!>]+)>|(?!\?))/g);
    const names = Array.from(openings, ([, name], k) => name ?? String(k));
    if (names.length === 0)
      throw new GeonoteError(
        "str.extract: the pattern has no group. Put what you want in brackets, as in /(\\d+)/.",
      );
    return frameOfParts(
      this,
      mapText(textIn(this), (text) => expression.exec(text)?.slice(1), [""]),
      names,
    );
  }

  /** Joins the items of each list into one text. */
  join(separator: string): Series {
    checkValue("str.join", "the separator", separator, "string");
    return mappedItems(this, (items) => items.join(separator));
  }

  /** Joins each text to that of another series, with `sep` between them. */
  cat(other: Values, options?: { sep?: string }): Series {
    const { sep = "" } = checkOptions("str.cat", options, { sep: "string" });
    const others = withValues(
      this,
      textOf(columnOn(other, this[LABELLED].index, "str.cat: the other side"), null),
    );
    return withValues(this, textIn(this)).add(sep).add(others);
  }
}
