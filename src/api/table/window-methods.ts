import { checkOptions, checkValue } from "../../support/options.js";
import { constantColumn, flagsWhere } from "../../table/columns/build.js";
import type { Column } from "../../table/columns/index.js";
import { calculate } from "../../table/compute/arithmetic.js";
import { choose } from "../../table/compute/fill.js";
import {
  carry,
  type RankOptions,
  ranksOf,
  runningExtreme,
  runningTotal,
  shiftedRows,
} from "../../table/compute/window.js";
import { type Groups, singleGroup } from "../../table/keys/group.js";
import type { Labelled } from "../../table/table.js";
import type { Scalar } from "./inputs.js";
import { mapColumns } from "./results.js";

/** On a groupby: the data that it works on, and the groups of its rows. */
export const GROUPED: unique symbol = Symbol("grouped");

export interface Grouped {
  readonly values: object;
  readonly groups: Groups;
}

function alongRows<Result>(owner: object, compute: (data: Labelled, groups: Groups) => Column): Result {
  const grouped = (owner as { [GROUPED]?: Grouped })[GROUPED];
  return mapColumns(grouped?.values ?? owner, (data) =>
    compute(data, grouped?.groups ?? singleGroup(data.column.size)),
  ) as Result;
}

function shifted(column: Column, groups: Groups, periods: number, call: string): Column {
  checkValue(call, "periods", periods, "integer");
  return column.take(shiftedRows(groups, periods));
}

/** A value for each row from the rows around it: in the whole series or frame, or in its group of a groupby. */
export abstract class WindowMethods<Result = never> {
  /** The running total. A missing value stays missing and adds nothing. */
  cumsum(): Kept<this, Result> {
    return alongRows(this, (data, groups) => runningTotal(data, groups, "cumsum"));
  }

  /** The running product. */
  cumprod(): Kept<this, Result> {
    return alongRows(this, (data, groups) => runningTotal(data, groups, "cumprod"));
  }

  /** The greatest value so far. */
  cummax(): Kept<this, Result> {
    return alongRows(this, ({ column }, groups) => runningExtreme(column, groups, 1));
  }

  /** The least value so far. */
  cummin(): Kept<this, Result> {
    return alongRows(this, ({ column }, groups) => runningExtreme(column, groups, -1));
  }

  /** The value `periods` rows earlier, or later if it is negative. Rows with none get `fill_value`, or `null`. */
  shift(periods = 1, options?: { fill_value?: Scalar }): Kept<this, Result> {
    const { fill_value } = checkOptions("shift", options, { fill_value: "any" });
    return alongRows(this, ({ column }, groups) => {
      const moved = shifted(column, groups, periods, "shift");
      if (fill_value == null) return moved;
      const sources = shiftedRows(groups, periods);
      return choose(
        flagsWhere(column.size, (row) => sources[row] >= 0),
        moved,
        constantColumn(fill_value, column.size),
        "shift",
      );
    });
  }

  /** Each value less the one `periods` rows earlier. Times give durations. */
  diff(periods = 1): Kept<this, Result> {
    return alongRows(this, ({ column }, groups) =>
      calculate("sub", column, shifted(column, groups, periods, "diff")),
    );
  }

  /** The change since `periods` rows earlier, as a share: 0.1 is 10% more. */
  pct_change(periods = 1): Kept<this, Result> {
    return alongRows(this, ({ column }, groups) =>
      calculate(
        "sub",
        calculate("div", column, shifted(column, groups, periods, "pct_change")),
        constantColumn(1, column.size),
      ),
    );
  }

  /** Fills missing values with the last value before them, at most `limit` in a row. */
  ffill(options?: { limit?: number }): Kept<this, Result> {
    const { limit } = checkOptions("ffill", options, { limit: "count" });
    return alongRows(this, ({ column }, groups) => carry(column, groups, false, limit));
  }

  /** Fills missing values with the next value after them, at most `limit` in a row. */
  bfill(options?: { limit?: number }): Kept<this, Result> {
    const { limit } = checkOptions("bfill", options, { limit: "count" });
    return alongRows(this, ({ column }, groups) => carry(column, groups, true, limit));
  }

  /** The place of each value in order, from 1. Ties share their average rank unless `method` says otherwise. */
  rank(options?: RankOptions): Kept<this, Result> {
    const given = checkOptions("rank", options, {
      method: ["average", "min", "max", "first", "dense"],
      ascending: "boolean",
      pct: "boolean",
    });
    return alongRows(this, ({ column }, groups) => ranksOf(column, groups, given));
  }
}

/** A series or frame gives its own type; a groupby names the type that it gives. */
type Kept<Self, Result> = [Result] extends [never] ? Self : Result;
