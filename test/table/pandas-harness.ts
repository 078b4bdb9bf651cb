import { expect } from "vitest";
import { DataFrame, Duration, Series, to_datetime } from "../../src/index.js";
import { seededRandom } from "../../src/support/random.js";
import { python, warningsOf } from "../harness/index.js";

function randomColumns(seed, size, labels) {
  const random = seededRandom(seed);
  const integer = (below) => Math.floor(random() * below);
  const pick = (choices) => choices[integer(choices.length)];
  const column = (make, gaps = 0) =>
    Array.from({ length: size }, (_, row) => (row > 0 && random() < gaps ? null : make(row)));
  const words = ["ash", "Birch tree", " elm ", "o'neil-oak", "06037", "-12", "épée 😀", "a,b,,c", ""];
  return {
    labels: {
      plain: null,
      shuffled: column((row) => (row * 7 + seed) % 101),
      repeated: column(() => integer(6)),
    }[labels],
    columns: {
      k: column(() => pick(["a", "b", "c", "D", "é"]), 0.15),
      g: column(() => integer(4)),
      i: column(() => integer(21) - 10),
      n: column(() => integer(6), 0.25),
      x: column(() => Math.round(random() * 2e5 - 1e5) / 997, 0.2),
      y: column(() => random() * 10),
      b: column(() => random() < 0.5),
      s: column(() => pick(words), 0.15),
      t: column(() => new Date(1.57e12 + integer(7e7) * 1000).toISOString().slice(0, 19), 0.15),
    },
  };
}

/** Each scene is a pair of frames, `a` and `b`, of which the first `rows` are used. */
const SCENES = Object.fromEntries(
  Object.entries({
    plain: ["plain", 40, 25],
    shuffled: ["shuffled", 37, 30],
    repeated: ["repeated", 30, 12],
    single: ["shuffled", 1, 9],
    empty: ["plain", 0, 8],
    "empty right": ["shuffled", 9, 0],
  }).map(([name, [labels, ...sizes]], k) => [
    name,
    sizes.map((rows, side) => ({ rows, ...randomColumns(2 * k + side + 1, Math.max(rows, 1), labels) })),
  ]),
);

const PANDAS = `
import datetime, numpy as np, pandas as pd
def frame(spec):
    df = pd.DataFrame(spec["columns"], index=spec["labels"])
    return df.assign(t=pd.to_datetime(df["t"])).head(spec["rows"])
def cell(v):
    if isinstance(v, (list, tuple, np.ndarray, pd.api.extensions.ExtensionArray)): return [cell(each) for each in v]
    if pd.isna(v): return None
    if isinstance(v, datetime.date): return {"time": pd.Timestamp(v).value // 10**6}
    if isinstance(v, pd.Timedelta): return {"length": v.value / 10**6}
    return v
def flat(name): return "_".join(str(part) for part in name if part != "") if isinstance(name, tuple) else str(name)
def plain_form(r):
    if not isinstance(r, (pd.Series, pd.DataFrame)): return cell(r)
    index = {"labels": cell(list(r.index)), "names": list(r.index.names)}
    if isinstance(r, pd.Series): return {**index, "name": r.name, "values": cell(list(r))}
    return {**index, "columns": [flat(c) for c in r.columns], "values": [cell(list(r.iloc[:, k])) for k in range(r.shape[1])]}
def attempt(code, a, b):
    try: return {"value": plain_form(eval(code, {"pd": pd, "np": np, "a": a, "b": b}))}
    except Exception as error: return {"error": repr(error)}
scenes = {name: [frame(spec) for spec in pair] for name, pair in data["scenes"].items()}
result = [{name: attempt(code, *pair) for name, pair in scenes.items()} for code in data["codes"]]
`;

function cell(value) {
  if (Array.isArray(value)) return value.map(cell);
  if (value instanceof Date) return { time: value.getTime() };
  if (value instanceof Duration) return { length: value.milliseconds };
  return value === Infinity || value === -Infinity ? String(value) : value;
}

function plainForm(result) {
  if (!(result instanceof Series || result instanceof DataFrame)) return cell(result);
  const index = { labels: cell(result.index.to_list()), names: result.index.names };
  if (result instanceof Series) return { ...index, name: result.name, values: cell(result.to_list()) };
  return {
    ...index,
    columns: result.columns,
    values: result.columns.map((name) => cell(result.get(name).to_list())),
  };
}

/** `actual`, with each number that is within rounding of the expected one replaced by it. */
function snapped(actual, expected) {
  if (typeof actual === "number" && typeof expected === "number") {
    return Math.abs(actual - expected) <= 1e-13 * Math.abs(expected) + 1e-11 ? expected : actual;
  }
  if (Array.isArray(actual)) return actual.map((item, i) => snapped(item, expected?.[i]));
  if (typeof actual !== "object" || actual === null) return actual;
  return Object.fromEntries(
    Object.entries(actual).map(([key, item]) => [key, snapped(item, expected?.[key])]),
  );
}

function frameOf({ columns, labels, rows }) {
  return new DataFrame({ ...columns, t: to_datetime(columns.t) }, { index: labels }).head(rows);
}

/** What pandas gives for each expression in each scene. */
export function askPandas(codes) {
  return python(PANDAS, { scenes: SCENES, codes });
}

/** Compares in every scene that pandas has an answer for, which must be at least two. */
export function expectAsPandas(compute, answers, except = []) {
  const scenes = Object.keys(SCENES).filter((name) => "value" in answers[name] && !except.includes(name));
  expect(scenes.length, answers.plain.error).toBeGreaterThanOrEqual(2);
  for (const name of scenes) {
    let result;
    warningsOf(() => (result = compute(...SCENES[name].map(frameOf))));
    expect(snapped(plainForm(result), answers[name].value), name).toEqual(answers[name].value);
  }
}
