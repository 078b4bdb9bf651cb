import { DEFAULT_SIZE, newFigure } from "../../display/plot/model.js";
import { badValue, parseFigsize } from "../../display/plot/parse.js";
import { checkOptions, isPlainObject } from "../../support/options.js";
import { type Axes, Figure } from "./figure.js";

/** The options of `subplots`. */
export interface SubplotsOptions {
  /** The width and height that the figure may take, in inches. By default it grows with the grid. */
  figsize?: readonly number[];
  /** Give all the plots one x axis, labelled only along the bottom. */
  sharex?: boolean;
  /** Give all the plots one y axis, labelled only on the left. */
  sharey?: boolean;
}

/** A figure with one empty plot: `const [fig, ax] = subplots({ figsize: [8, 6] })`. */
export function subplots(options?: SubplotsOptions): [Figure, Axes];
/** A figure with one empty plot. */
export function subplots(nrows: 1, ncols?: 1, options?: SubplotsOptions): [Figure, Axes];
/** A figure with a row of empty plots: `const [fig, [left, right]] = subplots(1, 2)`. */
export function subplots(nrows: 1, ncols: number, options?: SubplotsOptions): [Figure, Axes[]];
/** A figure with a column of empty plots. */
export function subplots(nrows: number, ncols?: 1, options?: SubplotsOptions): [Figure, Axes[]];
/** A figure with a grid of empty plots, given as an array of rows. `fig.axes` lists them in one array. */
export function subplots(nrows: number, ncols: number, options?: SubplotsOptions): [Figure, Axes[][]];
export function subplots(
  first: number | SubplotsOptions = 1,
  ncols = 1,
  given?: SubplotsOptions,
): [Figure, Axes | Axes[] | Axes[][]] {
  const [nrows, options] = isPlainObject(first) ? [1, first] : [first as number, given];
  const {
    figsize,
    sharex = false,
    sharey = false,
  } = checkOptions<SubplotsOptions>("subplots", options, {
    figsize: "any",
    sharex: "boolean",
    sharey: "boolean",
  });
  for (const [name, count] of Object.entries({ nrows, ncols })) {
    if (!Number.isInteger(count) || count < 1 || count > 20)
      throw badValue(`subplots: ${name}`, "a whole number from 1 to 20", count);
  }
  const usual = [
    Math.max(DEFAULT_SIZE[0], Math.min(11, 4.5 * ncols)),
    Math.max(DEFAULT_SIZE[1], 3.2 * nrows),
  ] as const;
  const size = figsize == null ? usual : parseFigsize(figsize, "subplots: figsize");
  const figure = new Figure(newFigure(nrows * ncols, ncols, { size, share: { x: sharex, y: sharey } }));
  const { axes } = figure;
  if (nrows === 1 || ncols === 1) return [figure, axes.length === 1 ? axes[0] : axes];
  return [figure, Array.from({ length: nrows }, (_, row) => axes.slice(row * ncols, (row + 1) * ncols))];
}
