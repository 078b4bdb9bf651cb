import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { type Bounds, POINT, POLYGON } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";

export interface GridPlan {
  /** The grid starts at the lower left of these bounds, and covers them. */
  readonly bounds: Bounds;
  readonly cellSize: number;
  readonly feature: "polygons" | "centers" | "corners";
}

const MOST_CELLS = 50_000_000;
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
  [0, 0],
];

/** Column by column from the west, each from the south. */
export function squareGrid(plan: GridPlan): GeometryColumn {
  checkCellCount(plan);
  const {
    bounds: [minX, minY, maxX, maxY],
    cellSize,
    feature,
  } = plan;
  const lineCount = (low: number, high: number): number => Math.ceil((high + cellSize - low) / cellSize);
  const lastLine = feature === "corners" ? 0 : 1;
  const inset = feature === "centers" ? cellSize / 2 : 0;
  const builder = new GeometryBuilder();
  for (let i = 0, columns = lineCount(minX, maxX) - lastLine; i < columns; i++) {
    for (let j = 0, rows = lineCount(minY, maxY) - lastLine; j < rows; j++) {
      if (feature !== "polygons") {
        builder.addPoint(minX + i * cellSize + inset, minY + j * cellSize + inset);
        continue;
      }
      builder.begin(POLYGON);
      for (const [right, up] of SQUARE)
        builder.vertex(minX + (i + right) * cellSize, minY + (j + up) * cellSize);
      builder.end();
    }
  }
  return builder.finish();
}

/**
 * Centres and corners are all points of one triangular lattice, so that neighbouring cells share their corners
 * exactly. Point `i` of line `j` is a centre at every third step. The lines run along x when tops are flat.
 */
export function hexagonGrid(plan: GridPlan, isFlatTopped: boolean): GeometryColumn {
  checkCellCount(plan);
  const {
    bounds: [minX, minY, maxX, maxY],
    cellSize,
    feature,
  } = plan;
  const side = cellSize / Math.sqrt(3);
  const spacing = cellSize / 2;
  const [length, breadth] = isFlatTopped ? [maxX - minX, maxY - minY] : [maxY - minY, maxX - minX];
  const steps = Math.trunc((Math.ceil((length / side - 1) / 1.5) + 2) * 1.5);
  const lines = Math.trunc(breadth / spacing) + 4;
  const builder = new GeometryBuilder();
  const addVertex = (i: number, j: number): void => {
    const along = i * side - (j % 2 === 0 ? side / 2 : 0);
    const across = j * spacing - spacing;
    builder.vertex(minX + (isFlatTopped ? along : across), minY + (isFlatTopped ? across : along));
  };

  if (feature !== "polygons") {
    for (let j = 0; j < lines; j++) {
      for (let i = 0; i < steps; i++) {
        if ((i % 3 === 1 + (j % 2)) !== (feature === "centers")) continue;
        builder.begin(POINT);
        addVertex(i, j);
        builder.end();
      }
    }
    return builder.finish();
  }
  for (const odd of [0, 1]) {
    const outline = [
      [odd - 1, -1],
      [odd, -1],
      [1, 0],
      [odd, 1],
      [odd - 1, 1],
      [-1, 0],
      [odd - 1, -1],
    ];
    for (let i = 1 + odd; i + 1 < steps; i += 3) {
      for (let j = 2 - odd; j + 1 < lines; j += 2) {
        builder.begin(POLYGON);
        for (const [step, line] of outline) addVertex(i + step, j + line);
        builder.end();
      }
    }
  }
  return builder.finish();
}

function checkCellCount({ bounds: [minX, minY, maxX, maxY], cellSize }: GridPlan): void {
  const cells = (Math.abs(maxX - minX) / cellSize + 1) * (Math.abs(maxY - minY) / cellSize + 1);
  if (cells <= MOST_CELLS) return;
  throw new GeonoteError(
    `make_grid: cells of size ${cellSize} over an area of ${maxX - minX} by ${maxY - minY} would number about ` +
      `${cells.toPrecision(2)}, and the most is ${MOST_CELLS.toLocaleString("en-US")}. cell_size is in the units of the CRS: use a larger one.`,
  );
}
