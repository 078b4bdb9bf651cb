import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { answersAgree, measure } from "../measure.mjs";
import { bytes, fail, memory, table, time } from "../report.mjs";
import { largeInputs } from "../workspace.mjs";

/** Memory on files too large to hold as one string or one array. */
export default async function large() {
  const data = await largeInputs();
  const size = bytes(statSync(join(data, "large.geojson")).size);
  const row = table("Large files", ["Job", "Time", "Peak memory"]);
  for (const [id, title, expectedFile] of [
    ["read_large", `\`read\` a GeoJSON file of ${size}`, "large.rows"],
    ["batches_large", "`read_batches` through the same file", "large.rows"],
    ["sample_large", "sample 1,000 points from a 20,000 by 20,000 COG", "probes.sum"],
  ]) {
    const result = await measure("geonote", id, data, { repeats: 1 });
    const expected = Number(readFileSync(join(data, expectedFile), "utf8"));
    if (result.error) fail(id, result.error);
    else if (!answersAgree(result.answer, [expected]))
      fail(id, `answered ${result.answer}, against ${expected}`);
    else row(title, time(result.seconds), memory(result.megabytes));
  }
}
