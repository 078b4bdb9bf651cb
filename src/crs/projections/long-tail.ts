import { lazyModule } from "../../support/lazy.js";
import { fromForward, NOWHERE, type PointMap, type Projection, type Shape } from "./projection.js";

type Point = { x: number; y: number };
type Formula = (point: Point) => Point | number | null | undefined;
const proj4 = lazyModule<{ Proj: new (text: string) => { forward: Formula; inverse: Formula } }>("proj4");

function projString({ proj, values, a, e2 }: Shape): string {
  const { lat_0, lat_1, lat_2, k_0, alpha, gamma, h } = values;
  const figure = `+a=${a} ${e2 === 0 ? `+b=${a}` : `+rf=${1 / (1 - Math.sqrt(1 - e2))}`} +lon_0=0 +x_0=0 +y_0=0 +lat_0=${lat_0} +k_0=${k_0}`;
  if (proj === "omerc" && alpha === 90 && gamma === 90) return `+proj=somerc ${figure}`;
  const own: Record<string, string> = {
    omerc: `+lonc=0 +alpha=${alpha} +gamma=${gamma}`,
    labrd: `+azi=${alpha}`,
    eqdc: `+lat_1=${lat_1} +lat_2=${lat_2}`,
    bonne: `+lat_1=${lat_1}`,
    geos: `+h=${h}`,
    col_urban: `+h_0=${h}`,
  };
  return `+proj=${proj} ${figure} ${own[proj.split(" ")[0]] ?? ""}`;
}

/**
 * A projection computed by proj4. Its inverses are only a first guess: some are short series, and some answer
 * for points that are off the map.
 */
export function longTail(shape: Shape): Projection {
  const projection = new (proj4().Proj)(projString(shape));
  const through =
    (way: "forward" | "inverse", before: number, after: number): PointMap =>
    (x, y) => {
      const point = projection[way]({ x: x * before, y: y * before });
      return point && typeof point === "object" ? [point.x * after, point.y * after] : NOWHERE;
    };
  // Robinson's map is a table, whose pieces meet only to within some tens of metres.
  const tolerance = shape.proj === "robin" ? 3e-5 : 1e-8;
  return fromForward(through("forward", 1, 1 / shape.a), through("inverse", shape.a, 1), tolerance);
}
