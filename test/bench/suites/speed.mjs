import { answersAgree, measure } from "../measure.mjs";
import { fail, memory, ratio, table, time } from "../report.mjs";
import { inputsAt } from "../workspace.mjs";

const NAMES = {
  geonote: "geonote",
  geopandas: "GeoPandas",
  turf: "Turf",
  duckdb: "DuckDB",
  sedonadb: "SedonaDB",
};

const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Every job in every engine, with the answers checked against GeoPandas'. */
export default async function speed({ jobs, engines, scale, repeats }) {
  const data = await inputsAt(scale);
  const others = engines.filter((engine) => !["geonote", "geopandas"].includes(engine));
  const row = table("Speed", [
    ...["Job", "geonote", "GeoPandas", "Ratio", "Target", "First run", "Peak memory, geonote / GeoPandas"],
    ...others.map((engine) => NAMES[engine]),
  ]);
  const ratios = [];
  const firstRatios = [];
  for (const job of jobs) {
    const results = {};
    for (const engine of ["geonote", "geopandas", ...others])
      results[engine] = await measure(engine, job.id, data, { repeats });
    const { geonote: ours, geopandas: peer } = results;
    const cell = (engine) => {
      const result = results[engine];
      if (result === null) return "";
      const agrees = result.answer && peer.answer && answersAgree(result.answer, peer.answer, job.tolerance);
      if (agrees)
        return (
          time(result.seconds) + (result.runs < 3 ? ` (${result.runs} run${result.runs > 1 ? "s" : ""})` : "")
        );
      const detail = result.error ?? `answered ${result.answer}, against ${peer.answer}`;
      if (others.includes(engine)) console.error(`${job.id} in ${engine}: ${detail}`);
      else fail(`${job.id} in ${engine}`, detail);
      return result.error ? "failed" : `${time(result.seconds)} (differs)`;
    };
    const times = peer.seconds / ours.seconds;
    if (job.target) {
      ratios.push(times);
      firstRatios.push(peer.first / ours.first);
    }
    const shown = times < job.target ? `${ratio(times)} (short)` : ratio(times);
    const peaks = `${memory(ours.megabytes)} / ${memory(peer.megabytes)}`;
    row(
      job.title,
      cell("geonote"),
      cell("geopandas"),
      shown,
      job.target ?? "",
      ratio(peer.first / ours.first),
      job.id === "cold_start" ? "" : peaks,
      ...others.map(cell),
    );
  }
  row(
    `Geometric mean of the ${ratios.length} rows with a target`,
    "",
    "",
    ratio(geometricMean(ratios)),
    3,
    ratio(geometricMean(firstRatios)),
    "",
    ...others.map(() => ""),
  );
}
