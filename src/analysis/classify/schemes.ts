import { describeValue, didYouMean, GeonoteError, listOf, plural, quote } from "../../support/errors.js";
import { checkOptions, type Rules } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { fisherJenks } from "./fisher-jenks.js";

/** The settings of a classification scheme. Each scheme takes only its own. */
export interface ClassificationOptions {
  /** The number of classes, for quantiles, equal interval, Fisher-Jenks, natural and maximum breaks. */
  k?: number;
  /** For "user_defined": the upper bound of each class, rising. */
  bins?: readonly number[];
  /** For "user_defined": the lower bound that the legend gives the first class. */
  lowest?: number;
  /** For "percentiles": rising percentages. The default is `[1, 10, 50, 90, 99, 100]`. */
  pct?: readonly number[];
  /** For "std_mean": the breaks in standard deviations from the mean. The default is `[-2, -1, 1, 2]`. */
  multiples?: readonly number[];
  /** For "std_mean": break at the mean and at every whole standard deviation that the data reach. */
  anchor?: boolean;
  /** For "box_plot": how many interquartile ranges beyond the quartiles the outliers begin. 1.5 by default. */
  hinge?: number;
}

interface Scheme {
  rules: Partial<Rules<ClassificationOptions>>;
  bins(sorted: Float64Array, options: ClassificationOptions & { k: number }): number[];
}

const BY_COUNT = { k: "integer" } as const;
const optimal: Scheme = { rules: BY_COUNT, bins: (sorted, { k }) => fisherJenks(sorted, k) };

const SCHEMES: Record<string, Scheme> = {
  quantiles: {
    rules: BY_COUNT,
    bins: (sorted, { k }) => distinct(steps(k, 100 / k, 100 / k, 100).map((pct) => percentile(sorted, pct))),
  },
  equal_interval: {
    rules: BY_COUNT,
    bins(sorted, { k }) {
      const width = (largest(sorted) - sorted[0]) / k;
      return distinct(steps(k, sorted[0] + width, width, largest(sorted)));
    },
  },
  fisher_jenks: optimal,
  // mapclassify searches for these breaks by k-means from random starts; this is the optimum that it seeks.
  natural_breaks: optimal,
  maximum_breaks: { rules: BY_COUNT, bins: (sorted, { k }) => widestGaps(sorted, k) },
  std_mean: { rules: { multiples: "any", anchor: "boolean" }, bins: deviations },
  head_tail_breaks: { rules: {}, bins: headTail },
  box_plot: {
    rules: { hinge: "positive" },
    bins(sorted, { hinge = 1.5 }) {
      const [lower, median, upper] = [25, 50, 75].map((pct) => percentile(sorted, pct));
      const reach = hinge * (upper - lower);
      return [lower - reach, lower, median, upper, upper + reach];
    },
  },
  percentiles: {
    rules: { pct: "any" },
    bins: (sorted, { pct = [1, 10, 50, 90, 99, 100] }) => pct.map((each) => percentile(sorted, each)),
  },
  user_defined: { rules: { bins: "any", lowest: "number" }, bins: (_, { bins = [] }) => [...bins] },
};

/**
 * The upper bound of each class, as mapclassify's `bins`. Values that are not finite take no part, and without
 * any others there are no classes. `options.k` wins over `k`.
 */
export function classBounds(
  call: string,
  values: Float64Array,
  name: string,
  k: number | undefined,
  options: ClassificationOptions | undefined,
): number[] {
  const scheme = schemeNamed(call, name);
  const context = `${call}: the scheme ${quote(name)}`;
  const given = checkOptions(context, options, scheme.rules as Rules<ClassificationOptions>);
  const count = given.k ?? k ?? 5;
  if (count < 1 || count > 255)
    throw new GeonoteError(`${call}: k must be from 1 to 255, but it is ${count}.`);
  if (k !== undefined && !scheme.rules.k)
    warn(`${context} sets its own number of classes, so k has no effect.`);
  checkLists(context, scheme, given);

  const sorted = values.filter(Number.isFinite).sort();
  if (sorted.length === 0) return [...(given.bins ?? [])];
  const bins = scheme.bins(sorted, { ...given, k: count });
  if (bins[bins.length - 1] < largest(sorted)) bins.push(largest(sorted));
  if (scheme.rules.k && bins.length < count) {
    warn(
      `${call}: too few values differ to make ${count} classes, so there are ${plural(bins.length, "class", "classes")}.`,
    );
  }
  return bins;
}

/** The first class whose upper bound is at least the value; the last for a value beyond them all. */
export function classOf(bins: readonly number[], value: number): number {
  let found = 0;
  while (found < bins.length - 1 && value > bins[found]) found++;
  return found;
}

/** "FisherJenks", "fisher_jenks" and "fisherjenks" are one name, as in mapclassify. */
function schemeNamed(call: string, name: string): Scheme {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  const names = Object.keys(SCHEMES);
  const found = names.find((known) => plain(known) === plain(name));
  if (found !== undefined) return SCHEMES[found];
  throw new GeonoteError(
    `${call}: there is no scheme ${quote(name)}.${didYouMean(name, names)} The schemes are ${listOf(names)}.`,
  );
}

function checkLists(context: string, scheme: Scheme, options: ClassificationOptions): void {
  if (scheme.rules.bins && options.bins == null) {
    throw new GeonoteError(`${context} needs its breaks, as in classification_kwds: { bins: [10, 20, 50] }.`);
  }
  for (const name of ["bins", "pct", "multiples"] as const) {
    const list: unknown = options[name];
    if (list === undefined) continue;
    const fits = (value: unknown, i: number, all: number[]): boolean =>
      typeof value === "number" &&
      (i === 0 ? !Number.isNaN(value) : value > all[i - 1]) &&
      (name !== "pct" || (value >= 0 && value <= 100));
    if (Array.isArray(list) && list.length > 0 && list.every(fits)) continue;
    const found = Array.isArray(list) ? `[${listOf(list)}]` : describeValue(list);
    const range = name === "pct" ? " from 0 to 100" : "";
    throw new GeonoteError(
      `${context}: ${name} must be an array of rising numbers${range}, but it is ${found}.`,
    );
  }
}

const largest = (sorted: Float64Array): number => sorted[sorted.length - 1];
const distinct = (values: number[]): number[] => [...new Set(values)];
const meanOf = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** `count` values a step apart, of which the last is exactly `last`. */
function steps(count: number, first: number, step: number, last: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === count - 1 ? last : first + i * step));
}

function percentile(sorted: Float64Array, pct: number): number {
  const position = (pct / 100) * (sorted.length - 1);
  const below = Math.floor(position);
  return below === position
    ? sorted[below]
    : sorted[below] + (sorted[below + 1] - sorted[below]) * (position - below);
}

function deviations(
  sorted: Float64Array,
  { multiples = [-2, -1, 1, 2], anchor }: ClassificationOptions,
): number[] {
  if (sorted[0] === largest(sorted)) return [sorted[0]];
  const mean = meanOf(sorted);
  const deviation = Math.sqrt(
    sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (sorted.length - 1),
  );
  if (anchor) {
    const [low, high] = [sorted[0], largest(sorted)].map((value) => Math.trunc((value - mean) / deviation));
    multiples = steps(high - low + 1, low, 1, high);
  }
  return multiples.map((multiple) => mean + deviation * multiple);
}

function headTail(sorted: Float64Array): number[] {
  const bins: number[] = [];
  let head = sorted;
  while (head[0] < largest(head)) {
    const mean = meanOf(head);
    const start = head.findIndex((value) => value > mean);
    // Rounding can put the mean of nearly equal values outside them.
    if (start <= 0) break;
    bins.push(mean);
    head = head.subarray(start);
  }
  return [...bins, largest(sorted)];
}

function widestGaps(sorted: Float64Array, k: number): number[] {
  const gap = (i: number): number => sorted[i + 1] - sorted[i];
  const widest = Array.from(sorted.subarray(1), (_, i) => i)
    .filter((i) => gap(i) > 0)
    .sort((a, b) => gap(b) - gap(a) || b - a)
    .slice(0, k - 1);
  return [...widest.sort((a, b) => a - b).map((i) => (sorted[i] + sorted[i + 1]) / 2), largest(sorted)];
}
