/** The options that only delimited text has. */
export const TEXT_RULES = {
  sep: "string",
  decimal: "string",
  thousands: "string",
  encoding: "string",
  quotechar: "string",
  comment: "string",
  on_bad_lines: ["error", "warn", "skip"],
} as const;
