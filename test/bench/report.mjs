export const time = (seconds) =>
  seconds < 1 ? `${Number((seconds * 1000).toPrecision(3))} ms` : `${seconds.toPrecision(3)} s`;
export const ratio = (value) => String(Number(value.toPrecision(value < 10 ? 2 : 3)));
export const memory = (megabytes) =>
  megabytes == null ? "" : `${Math.round(megabytes).toLocaleString("en-US")} MB`;
export const bytes = (count) =>
  count < 1e6 ? `${Math.round(count / 1e3)} KB` : `${(count / 1e6).toFixed(1)} MB`;

/** Prints a Markdown table's head, and returns the function that prints a row. */
export function table(title, headings) {
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n## ${title}\n`);
  row(...headings);
  row(...headings.map(() => "---"));
  return row;
}

/** Notes a wrong answer or a crash, which fails the run. */
export function fail(what, detail) {
  console.error(`${what}: ${detail}`);
  process.exitCode = 1;
}
