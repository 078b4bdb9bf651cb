import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { builtFile } from "../../../src/support/paths.js";

const built = (...path) => JSON.stringify(pathToFileURL(builtFile("src", ...path)).href);

// `seen` counts the workers started and the chunks that they delivered.
const PRELUDE = `
import threads from "node:worker_threads";
import { syncBuiltinESMExports } from "node:module";
import { runInThisContext } from "node:vm";
const seen = { workers: 0, delivered: 0 };
const { Worker, receiveMessageOnPort } = threads;
threads.Worker = class extends Worker { constructor(...args) { super(...args); seen.workers++; } };
threads.receiveMessageOnPort = (port) => {
  const received = receiveMessageOnPort(port);
  if (received?.message.output) seen.delivered++;
  return received;
};
syncBuiltinESMExports();
const g = await import(${built("index.js")});
const { chunkStarts, runChunks } = await import(${built("support", "pool", "index.js")});
const { setHost } = await import(${built("support", "host.js")});
const { newFlag, squares } = await import(${JSON.stringify(new URL("tasks.mjs", import.meta.url).href)});
const job = (input) => runChunks(squares, { taken: newFlag(), ...input }, chunkStarts(8, 1), "squaring");
const caught = (action) => { try { return action(); } catch (error) { return error.message; } };
setHost({ warn() {} });

/** Whether an action gives on two threads what it gives on one. It is repeated until a worker has taken part. */
function sameOnTwoThreads(action) {
  process.env.GEONOTE_THREADS = "1";
  const alone = action();
  process.env.GEONOTE_THREADS = "2";
  for (const before = seen.delivered; seen.delivered === before; ) if (!isDeepStrictEqual(action(), alone)) return false;
  return true;
}
import { isDeepStrictEqual } from "node:util";
`;

/** Runs a script in a process of its own, which must end by itself. It gives what the script returns. */
function script(body) {
  const code = `${PRELUDE} console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const run = spawnSync(process.execPath, ["--input-type=module"], {
    input: code,
    env: { ...process.env, GEONOTE_THREADS: "2" },
    encoding: "utf8",
    timeout: 200_000,
  });
  expect([run.status, run.stderr]).toEqual([0, ""]);
  return JSON.parse(run.stdout);
}

const SQUARES = [0, 1, 4, 9, 16, 25, 36, 49];

test("geometry on two threads is, byte for byte, that of one", () => {
  const outcome = script(`
    const lines = new g.GeoSeries(Array.from({ length: 6000 }, (_, i) =>
      i % 97 === 0 ? null : new g.LineString(Array.from({ length: 9 }, (_, j) => [Math.sin(i + j * j), Math.cos(i * j + j), j]))));
    const turned = lines.rotate(40);
    const bytes = (series) => series.to_wkb({ hex: true }).to_list();
    const bowTie = g.from_wkt("POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))");
    const boxes = new g.GeoSeries(Array.from({ length: 20000 }, (_, i) => (i === 15000 || i === 15400 ? bowTie : g.box(0, 0, 1, 1 + i))));
    const failing = () => caught(() => boxes.intersection(new g.Point(0.5, 0.5).buffer(0.4, { quad_segs: 2 })));
    return [
      sameOnTwoThreads(() => bytes(lines.simplify(lines.length.div(20)).buffer(0.1, { quad_segs: 1 }))),
      sameOnTwoThreads(() => bytes(lines.intersection(turned))),
      sameOnTwoThreads(() => lines.relate(turned).to_list()),
      sameOnTwoThreads(() => lines.hausdorff_distance(turned, { densify: 0.05 }).to_list()),
      sameOnTwoThreads(failing),
      failing(),
    ];
  `);
  expect(outcome).toEqual([true, true, true, true, true, expect.stringContaining("failed at row 15000")]);
});

test("reprojection on two threads gives the points and the tally of one plain run", () => {
  const outcome = script(`
    const { runPlan } = await import(${built("crs", "plan.js")});
    const { runPlanInPool } = await import(${built("crs", "pooled-plan.js")});
    const { transformationOf } = await import(${built("crs", "transformation.js")});
    const { CRS } = await import(${built("crs", "crs.js")});
    // ED50 has many shifts, each for its own area. Some points lie in none, and some nowhere on Earth.
    const [from, to] = [4230, 3035].map((code) => CRS.from_epsg(code));
    const xy = new Float64Array(1_000_002).map((_, i) => (i % 9999 === 1 ? 95 : 30 * (i % 2) + 35 * Math.sin(i) ** 2));
    const { plan } = transformationOf(from, to, "test");
    const points = g.points_from_xy(xy.filter((_, i) => i % 2 === 0), xy.filter((_, i) => i % 2 === 1), { crs: 4230 });
    const plain = runPlan(plan, xy);
    return [
      sameOnTwoThreads(() => runPlanInPool(plan, xy, "test")),
      isDeepStrictEqual(runPlanInPool(plan, xy, "test"), plain),
      sameOnTwoThreads(() => points.to_crs(3035, { errors: "coerce" }).x.to_list()),
      plain.tally.failed > 0 && plain.tally.used.filter(Boolean).length > 1,
    ];
  `);
  expect(outcome).toEqual([true, true, true, true]);
});

test("small inputs start no worker", () => {
  const workers = script(`
    const points = g.points_from_xy(Array.from({ length: 50 }, (_, i) => i), new Float64Array(50), { crs: 4326 });
    points.to_crs(3857).buffer(9).buffer(1).intersection(g.box(0, 0, 1e6, 1e6)).union_all();
    return seen.workers;
  `);
  expect(workers).toBe(0);
});

test("a worker that dies, spins or throws leaves its chunk to the caller, and the next job gets a worker", () => {
  const outcome = script(`
    return ["die", "spin", "throw", "work"].map((fate) => {
      const outputs = job({ fate });
      return [outputs.map(({ square }) => square), outputs.every(({ here }) => here)];
    });
  `);
  expect(outcome).toEqual([true, true, true, false].map((allHere) => [SQUARES, allHere]));
});

test("the first error is thrown, whichever thread met it", () => {
  expect(script("return caught(() => job({ failFrom: 2 }));")).toBe("item 2 is bad");
});

test("after an interrupt the busy worker is ended and the pool works on", () => {
  const outcome = script(`
    // A timeout stops a script as the kernel's interrupt does, without running any \`finally\`.
    const taken = newFlag();
    globalThis.endless = () => job({ taken, fate: "spin", napMs: 400 });
    const messages = new Set();
    while (taken[0] === 0) messages.add(caught(() => runInThisContext("endless()", { timeout: 1500 })));
    await new Promise(setImmediate);
    return [[...messages], job({}).map(({ square }) => square), seen.workers];
  `);
  expect(outcome).toEqual([[expect.stringContaining("timed out")], SQUARES, 2]);
});

test("after a job, nothing of the pool holds the process open", () => {
  const outcome = script(`
    job({});
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    return [seen.workers, process.getActiveResourcesInfo().filter((kind) => /Timeout|MessagePort|Worker/.test(kind))];
  `);
  expect(outcome).toEqual([1, []]);
});

test("a long job reports its progress up to the end", () => {
  const reports = script(`
    const reports = [];
    setHost({ progress: (report) => reports.push(report) });
    job({ napMs: 300 });
    return reports;
  `);
  const done = reports.map((report) => report.done);
  expect(done).toEqual(done.toSorted((a, b) => a - b));
  expect(reports[0]).toMatchObject({ label: "squaring", total: 8, finished: false });
  expect(reports[0].done).toBeLessThan(8);
  expect(reports.at(-1)).toMatchObject({ done: 8, total: 8, finished: true });
});
