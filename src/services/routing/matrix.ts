import { checkOptions } from "../../support/options.js";
import { Table } from "../../table/table.js";
import { type Answer, askAll } from "../ask.js";
import { malformed } from "../http/faults.js";
import type { LonLat } from "../provider.js";
import { MATRIX_RULES, type MatrixOptions, openRouter, type Travel } from "./options.js";
import { costColumns, type Pair, pairUp } from "./pairs.js";
import { askRoutes } from "./route.js";
import { type Cost, type KnownRouter, OffRoad } from "./router.js";

const BLOCK_SOURCES = 50;

type Matrix = (sources: LonLat[], destinations: LonLat[]) => Promise<(Cost | null)[][]>;

export async function matrixTable(
  origins: Table,
  destinations: Table,
  given?: MatrixOptions,
): Promise<Table> {
  const call = "travel_matrix";
  const options = checkOptions(call, given, MATRIX_RULES);
  const { pairs, carried } = pairUp(call, origins, destinations);
  const travel = openRouter(call, "matrix", options);
  const answers = await (travel.router.matrixRoom ? askBlocks : askRoutes)(travel, pairs);
  return new Table([...carried, ...costColumns(answers, options)]);
}

function askBlocks(
  { router, link, settings }: Travel,
  pairs: readonly (Pair | null)[],
): Promise<Answer<Cost>[]> {
  const { matrix, matrixRoom } = router as Required<KnownRouter>;
  const offRoad = new Set<string>();
  return askAll(link, pairs, {
    scope: settings,
    group: (open) => blocksOf(open, matrixRoom),
    ask: (block) =>
      askBlock(block, offRoad, (sources, destinations) =>
        matrix(sources, destinations, link.client, settings),
      ),
  });
}

/** Each distinct position, by its text, with its place among them. */
function numbered(positions: readonly LonLat[]): Map<string, number> {
  return new Map(Array.from(new Set(positions.map(String)), (key, at) => [key, at]));
}

const positionsIn = (places: Map<string, number>): LonLat[] =>
  Array.from(places.keys(), (key) => key.split(",").map(Number) as LonLat);

function blocksOf(pairs: readonly Pair[], room: (sources: number) => number): number[][] {
  const [sources, destinations] = [0, 1].map((end) => numbered(pairs.map((pair) => pair[end])));
  // With few destinations, a request has room for more sources.
  const height = Math.min(sources.size, Math.max(BLOCK_SOURCES, room(destinations.size)));
  const width = room(height);
  const blocks = new Map<string, number[]>();
  for (const [at, [from, to]] of pairs.entries()) {
    const key = `${Math.floor(Number(sources.get(String(from))) / height)} ${Math.floor(Number(destinations.get(String(to))) / width)}`;
    if (!blocks.has(key)) blocks.set(key, []);
    blocks.get(key)?.push(at);
  }
  return [...blocks.values()];
}

/** One point off the road spoils a whole request, so such points are sought out and the rest asked again. */
async function askBlock(pairs: Pair[], offRoad: Set<string>, matrix: Matrix): Promise<Answer<Cost>[]> {
  const isRoutable = (pair: Pair): boolean => !pair.some((position) => offRoad.has(String(position)));
  const routable = pairs.filter(isRoutable);
  const [sources, destinations] = [0, 1].map((end) => numbered(routable.map((pair) => pair[end])));
  try {
    const costs = routable.length > 0 ? await matrix(positionsIn(sources), positionsIn(destinations)) : [];
    return pairs.map((pair) => {
      if (!isRoutable(pair)) return { status: "unroutable" };
      const value = costs[Number(sources.get(String(pair[0])))][Number(destinations.get(String(pair[1])))];
      return value ? { status: "ok", value } : { status: "no_route" };
    });
  } catch (error) {
    if (!(error instanceof OffRoad)) throw error;
  }
  const known = offRoad.size;
  for (const side of [sources, destinations]) await findOffRoad(positionsIn(side), offRoad, matrix);
  if (offRoad.size === known) throw malformed();
  return askBlock(pairs, offRoad, matrix);
}

/** Halves the points until each that is off the road stands alone. */
async function findOffRoad(positions: LonLat[], offRoad: Set<string>, matrix: Matrix): Promise<void> {
  try {
    await matrix([positions[0]], positions.length > 1 ? positions.slice(1) : positions);
  } catch (error) {
    if (!(error instanceof OffRoad)) throw error;
    if (positions.length === 1) return void offRoad.add(String(positions[0]));
    const half = positions.length >> 1;
    for (const part of [positions.slice(0, half), positions.slice(half)])
      await findOffRoad(part, offRoad, matrix);
  }
}
