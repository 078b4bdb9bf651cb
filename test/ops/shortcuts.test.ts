import { expect, test } from "vitest";
import { GeometryBuilder } from "../../src/geometry/builder.js";
import { LINE_STRING, POLYGON } from "../../src/geometry/types.js";
import { convexHulls } from "../../src/ops/columnar/hulls.js";
import { fromGeos, toGeos } from "../../src/ops/geos/convert.js";
import { acquireGeos, releaseGeos } from "../../src/ops/geos/engine.js";
import { OPERATIONS } from "../../src/ops/geos/operations.js";
import { seededRandom } from "../../src/support/random.js";

const ROUNDS = Number(process.env.GEONOTE_ROUNDS ?? 4000);

/** Stars, tangles and shapes on a coarse lattice, where ties, straight runs and touches are common. */
function randomPath(random, type) {
  const size = 3 + Math.floor(random() ** 2 * 30);
  const [kind, roughness, winding] = [random(), random(), random() < 0.5 ? 1 : -1];
  const [east, north] = random() < 0.5 ? [0, 0] : [500000, 4400000];
  const snap = (value) => (kind < 0.4 ? Math.round(value / 10) * 10 : value);
  const builder = new GeometryBuilder();
  builder.begin(type);
  for (let i = 0; i < size; i++) {
    const angle = (winding * 2 * Math.PI * (i + random() * (kind > 0.8 || kind < 0.1 ? 4 : 0.9))) / size;
    const radius = 60 * (1 - roughness * random());
    builder.vertex(east + snap(radius * Math.cos(angle)), north + snap(radius * Math.sin(angle)));
  }
  if (type === POLYGON || random() < 0.2) builder.repeatVertex(0);
  builder.end();
  return builder.finish();
}

/** Holds each result of the shortcut to GEOS's, vertex for vertex, and gives the share that it took on. */
function shareTaken({ shortcut, step }, draw, slack) {
  const random = seededRandom(7);
  const geos = acquireGeos();
  let taken = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const [column, args] = draw(random);
    const [ours, theirs] = [new GeometryBuilder(), new GeometryBuilder()];
    if (!shortcut(ours, column, 0, args)) continue;
    taken++;
    geos.using(toGeos(geos, column, 0), (geometry) =>
      geos.using(step(geos, { geometry }, null, args), (result) => fromGeos(geos, result, theirs, 0)),
    );
    const [a, b] = [ours.finish(), theirs.finish()];
    const agree =
      a.types[0] === b.types[0] &&
      a.xy.length === b.xy.length &&
      a.xy.every((value, i) => Math.abs(value - b.xy[i]) <= slack);
    if (!agree) expect([a.types, a.xy], `${column.xy} with ${args}`).toEqual([b.types, b.xy]);
  }
  releaseGeos(geos);
  return taken / ROUNDS;
}

test("simplifying a lone path gives GEOS's vertices", () => {
  const draw = (random) => [
    randomPath(random, random() < 0.6 ? POLYGON : LINE_STRING),
    [[0, 1, 5, 10, 20, 50, 500][Math.floor(random() * 7)]],
  ];
  expect(shareTaken(OPERATIONS.simplifyPreservingTopology, draw, 0)).toBeGreaterThan(0.5);
}, 600_000);

test("growing a lone polygon gives GEOS's vertices", () => {
  const draw = (random) => [
    randomPath(random, POLYGON),
    [10 ** (3 * random() - 1), [1, 2, 8, 16, 30][Math.floor(random() * 5)], 1, 1, 5, 0],
  ];
  expect(shareTaken(OPERATIONS.buffer, draw, 1e-6)).toBeGreaterThan(0.25);
}, 600_000);

test("the hull of a ring has GEOS's vertices", () => {
  const hull = {
    shortcut(builder, column) {
      builder.addRow(convexHulls(column), 0);
      return true;
    },
    step: ({ c, context }, { geometry }) => c.GEOSConvexHull(context, geometry),
  };
  expect(shareTaken(hull, (random) => [randomPath(random, POLYGON), []], 0)).toBe(1);
}, 600_000);
