export type { DType } from "../../table/columns/index.js";
export type { MergeOptions } from "../../table/merge.js";
export type { Row } from "../../table/row-view.js";
export { CalendarDate, Duration, NaiveDateTime } from "../../table/temporal-values.js";
export { concat, merge } from "./combine.js";
export { cut, qcut, to_datetime, to_numeric, to_timedelta } from "./convert.js";
export type { DataFrameGroupBy, SeriesGroupBy } from "./groupby.js";
