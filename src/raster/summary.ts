import { GeonoteError } from "../support/errors.js";
import { type Band, bandOf, type RasterData } from "./cells.js";

/** A `Map` holds no more. */
const MOST_VALUES = 2 ** 24;

/** Running statistics of runs of cells, each run with a weight. */
export class Summary {
  count = 0;
  missing = 0;
  sum = 0;
  private least = Infinity;
  private greatest = -Infinity;
  /** Squared distances from the mean, merged run by run so that large values lose no digits. */
  private squares = 0;
  /** The weight of each value, if asked for. */
  readonly weights: Map<number, number> | null;

  constructor(
    private readonly band: Band,
    private readonly wants: { extremes: boolean; spread: boolean; values: boolean },
  ) {
    this.weights = wants.values ? new Map() : null;
  }

  add(start: number, end: number, weight = 1): void {
    const { cells, nodata } = this.band;
    let count = 0;
    let sum = 0;
    for (let i = start; i < end; i++) {
      const value = cells[i];
      if (value !== value || value === nodata) continue;
      count++;
      sum += value;
    }
    this.missing += (end - start - count) * weight;
    if (count === 0) return;
    if (this.wants.spread) this.addSpread(start, end, weight, sum / count, count * weight);
    if (this.weights !== null) this.addValues(start, end, weight, this.weights);
    if (this.wants.extremes) this.addExtremes(start, end);
    this.count += count * weight;
    this.sum += sum * weight;
  }

  get min(): number {
    return this.count > 0 ? this.least : NaN;
  }

  get max(): number {
    return this.count > 0 ? this.greatest : NaN;
  }

  get mean(): number {
    return this.sum / this.count;
  }

  /** Of the population, as NumPy's. */
  get std(): number {
    return Math.sqrt(this.squares / this.count);
  }

  /** The value with the most weight, or with `sign` -1 the least. Ties go to the lower value. */
  commonest(sign: 1 | -1): number {
    let [best, most] = [NaN, -Infinity];
    for (const [value, weight] of this.weights ?? [])
      if (sign * weight > most || (sign * weight === most && value < best))
        [best, most] = [value, sign * weight];
    return best;
  }

  private addExtremes(start: number, end: number): void {
    const { cells, nodata } = this.band;
    let { least, greatest } = this;
    for (let i = start; i < end; i++) {
      const value = cells[i];
      if (value < least && value !== nodata) least = value;
      if (value > greatest && value !== nodata) greatest = value;
    }
    this.least = least;
    this.greatest = greatest;
  }

  private addSpread(start: number, end: number, weight: number, mean: number, added: number): void {
    const { cells, nodata } = this.band;
    let squares = 0;
    for (let i = start; i < end; i++) {
      const value = cells[i];
      if (value === value && value !== nodata) squares += (value - mean) * (value - mean);
    }
    this.squares += squares * weight;
    if (this.count > 0) this.squares += ((mean - this.mean) ** 2 * this.count * added) / (this.count + added);
  }

  private addValues(start: number, end: number, weight: number, weights: Map<number, number>): void {
    const { cells, nodata } = this.band;
    for (let i = start; i < end;) {
      const first = i;
      const value = cells[i++];
      if (value !== value || value === nodata) continue;
      while (i < end && cells[i] === value) i++;
      if (weights.size === MOST_VALUES) {
        throw new GeonoteError(
          "zonal_stats: a zone holds over 16 million different values, too many to rank. Round them with map(...) first.",
        );
      }
      weights.set(value, (weights.get(value) ?? 0) + (i - first) * weight);
    }
  }
}

/** Statistics of a whole band. */
export function summaryOf(raster: RasterData, band: number, spread: boolean): Summary {
  const summary = new Summary(bandOf(raster, band), { extremes: true, spread, values: false });
  for (let row = 0; row < raster.height; row++) summary.add(row * raster.width, (row + 1) * raster.width);
  return summary;
}
