import { newTarget } from "../../display/plot/compose.js";
import type { Target } from "../../display/plot/model.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, type Rules } from "../../support/options.js";
import { Axes, Figure, TARGET } from "./figure.js";

/** Where a layer is drawn. */
export interface AxesOption {
  /** The plot to add this layer to, which is then returned. A layer in another CRS is reprojected. */
  ax?: Axes;
}

/** Checks the options, and lets `add` draw on their `ax` or on a new plot. `add` may return another target. */
export function drawOn<T extends object>(
  call: string,
  given: (T & AxesOption) | undefined,
  rules: Rules<T>,
  add: (target: Target, options: T & AxesOption) => Target | void,
): Axes {
  const options = checkOptions(call, given, { ax: "any", ...rules } as Rules<T & AxesOption>);
  const ax: unknown = options.ax ?? new Axes(newTarget());
  if (!(ax instanceof Axes)) {
    const hint =
      ax instanceof Figure
        ? " Pass one of its plots, such as fig.axes[0]."
        : Array.isArray(ax)
          ? " Pass one of them."
          : "";
    throw new GeonoteError(
      `${call}: ax must be what plot() returns, or a plot from subplots(), but it is ${describeValue(ax)}.${hint}`,
    );
  }
  const other = add(ax[TARGET], options);
  return other ? new Axes(other) : ax;
}
