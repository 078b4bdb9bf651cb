import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openAndHover } from "../browser.mjs";
import { measure, median } from "../measure.mjs";
import { bytes, fail, ratio, table, time } from "../report.mjs";
import { inputsAt } from "../workspace.mjs";

/** What plots weigh in a notebook, and `explore` beside folium. */
export default async function maps({ scale, repeats }) {
  const data = await inputsAt(scale);
  const sizeRow = table("Plots in a notebook", ["Plot", "Size", "Limit"]);
  for (const [id, title, limit] of [
    ["size_polygons", "100k polygons", "2 MB"],
    ["size_points", "1M points", "2 MB"],
    ["size_boroughs", "the five boroughs", "150 KB"],
  ]) {
    const result = await measure("geonote", id, data, { repeats: 1 });
    if (result.error) fail(id, result.error);
    else sizeRow(title, bytes(result.answer[0]), limit);
  }

  const out = mkdtempSync(join(tmpdir(), "geonote-bench-"));
  try {
    await compareMaps(data, out, Math.min(repeats, 3));
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

async function compareMaps(data, out, repeats) {
  const sides = [];
  for (const [engine, file] of [
    ["geonote", "geonote.html"],
    ["geopandas", "folium.html"],
  ]) {
    const made = await measure(engine, "explore", data, { repeats, out });
    if (made.error) return fail(`explore in ${engine}`, made.error);
    const openings = [];
    while (openings.length < repeats) openings.push(await openAndHover(join(out, file)));
    sides.push({ making: made.seconds, size: statSync(join(out, file)).size, opening: median(openings) });
  }
  const [ours, peer] = sides;
  const row = table("`explore`, 100k polygons", ["", "geonote", "GeoPandas with folium", "Ratio", "Target"]);
  row("Make and save the page", time(ours.making), time(peer.making), ratio(peer.making / ours.making), "");
  row("Size of the page", bytes(ours.size), bytes(peer.size), ratio(peer.size / ours.size), 5);
  row(
    "Open it and get a tooltip",
    time(ours.opening),
    time(peer.opening),
    ratio(peer.opening / ours.opening),
    2,
  );
}
