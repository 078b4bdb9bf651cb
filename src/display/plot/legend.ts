import { POINT_SIZE, type Viewport } from "../paint/viewport.js";
import { blend, rgbaOf } from "../style/color.js";
import type { RampLegend } from "../style/coloring.js";
import { Drawing } from "./drawing.js";
import { type Block, type Entry, sampleOutline } from "./legend-blocks.js";
import type { LegendLayout } from "./options.js";
import { fitted, INK, MUTED, textWidth, wrapped } from "./text.js";

const LONGEST_LABEL = 220;
const BAR = 12;
const GAP = 14;
const RIM = { color: "#9aa5b1", width: 0.6 };

/** The legend of a view, laid out from its top left; `null` if it has nothing to say. */
export function drawLegend(
  blocks: readonly Block[],
  layout: LegendLayout,
  room: Pick<Viewport, "width" | "height">,
): Drawing | null {
  if (blocks.length === 0) return null;
  const size = layout.fontsize ? layout.fontsize * POINT_SIZE : 11.5;
  const isWide = layout.orientation === "horizontal";
  const ramps = blocks.filter(({ ramp }) => ramp).length;
  const usual = isWide
    ? Math.min(320, room.width * 0.7)
    : Math.min(300, room.height * (blocks.length > 1 ? 0.45 : 0.7));
  const length = Math.round(
    Math.max(90, layout.loc ? usual / 2 : ramps > 1 ? usual * 0.8 : usual) * (layout.shrink ?? 1),
  );
  const tallest = Math.max(room.height - (layout.loc ? 40 : 0), 260);

  const legend = new Drawing();
  let [x, y] = [0, 0];
  for (const { title, ramp, entries } of blocks) {
    const body = new Drawing();
    if (ramp) body.add(isWide ? barAcross(ramp, length, size) : barUp(ramp, length, size), 0, 0);
    if (entries.length > 0) {
      const list = entryGrid(
        entries,
        size,
        layout.ncols || (isWide ? { width: Math.max(room.width, 260) } : { height: tallest - 20 }),
      );
      if (ramp && isWide) body.add(list, body.width + GAP, -3);
      else body.add(list, 0, ramp ? body.height + 6 : 0);
    }
    const block = heading(title, size, Math.max(body.width, 130));
    block.add(body, 0, block.height);
    if (!isWide && y > 0 && y + block.height > tallest) [x, y] = [legend.width + GAP, 0];
    legend.add(block, x, y);
    y += Math.ceil(block.height) + (isWide ? 8 : GAP - 2);
  }
  return legend;
}

function heading(title: string | null, size: number, width: number): Drawing {
  const drawing = new Drawing();
  if (!title) return drawing;
  for (const line of wrapped(title.slice(0, 300), width, size, true)) {
    const text = fitted(line, Math.max(width, LONGEST_LABEL), size, true);
    drawing.texts.push({ text, x: 0, y: drawing.height + size * 0.6, size, color: INK, bold: true });
    drawing.reach(textWidth(text, size, true), drawing.height + size * 1.25);
  }
  return drawing.reach(0, Math.ceil(drawing.height + 4));
}

/** Entries down and then across: in so many columns, or in as many as suit a width or a height. */
function entryGrid(
  entries: readonly Entry[],
  size: number,
  fit: number | { width: number } | { height: number },
): Drawing {
  const reach = ({ sample }: Entry): number => (sample?.kind === "point" ? 2.2 * (sample.radius ?? 0) : 0);
  const sampleWidth = Math.ceil(
    Math.max(entries.some(({ sample }) => sample?.kind === "line") ? 22 : 14, ...entries.map(reach)),
  );
  const cells = entries.map((entry) => {
    const text = fitted(entry.label, LONGEST_LABEL, size);
    const cell = new Drawing().reach(
      sampleWidth + 6 + textWidth(text, size),
      Math.round(Math.max(size * 1.55, 16, reach(entry) + 3)),
    );
    cell.texts.push({
      text,
      x: sampleWidth + 6,
      y: cell.height / 2,
      size,
      color: entry.sample ? INK : MUTED,
    });
    if (entry.sample === null) return cell;
    const { kind, fill, stroke } = entry.sample;
    const points = sampleOutline(entry.sample, sampleWidth / 2, Math.round(cell.height / 2), sampleWidth);
    // White lines and fills would not show on the legend's white.
    const isPale =
      kind === "line" ? isNearlyWhite(stroke?.color) : isNearlyWhite(fill) && isNearlyWhite(stroke?.color);
    if (isPale)
      cell.paths.push({
        points,
        closed: kind !== "line",
        stroke: { ...RIM, width: (stroke?.width ?? 0) + 1.4 },
      });
    cell.paths.push({ points, closed: kind !== "line", fill, stroke });
    return cell;
  });
  const inColumns = (count: number): Drawing => {
    const grid = new Drawing();
    const perColumn = Math.ceil(cells.length / count);
    let [x, y] = [0, 0];
    for (const [i, cell] of cells.entries()) {
      if (i > 0 && i % perColumn === 0) [x, y] = [Math.ceil(grid.width) + GAP, 0];
      grid.add(cell, x, y);
      y += cell.height;
    }
    return grid;
  };
  if (typeof fit === "number") return inColumns(fit);
  if ("height" in fit) return inColumns(Math.ceil(inColumns(1).height / fit.height));
  let count = cells.length;
  while (count > 1 && inColumns(count).width > fit.width) count--;
  return inColumns(count);
}

function isNearlyWhite(color: string | undefined): boolean {
  const [red, green, blue, alpha] = rgbaOf(color ?? "#ffffff");
  return (255 - Math.min(red, green, blue)) * (alpha / 255) < 24;
}

/** Calls `draw` with opaque bands that each run on to the high end, so that no seams show between them. */
function bands({ colors }: RampLegend, length: number, draw: (from: number, color: string) => void): void {
  const count = Math.min(96, Math.ceil(length / 2));
  for (let i = 0, before = ""; i < count; i++) {
    const color = colors[Math.round((i * (colors.length - 1)) / (count - 1 || 1))];
    if (color !== before)
      draw((length * i) / count, blend("#ffffff", color.slice(0, 7), rgbaOf(color)[3] / 255));
    before = color;
  }
}

/** Every nth tick, with n as small as leaves each the room it needs. */
function spaced({ ticks }: RampLegend, length: number, needed: number): RampLegend["ticks"] {
  const gap = ticks.length > 1 ? (ticks[1].position - ticks[0].position) * length : Infinity;
  return ticks.filter((_, i) => i % Math.max(1, Math.ceil(needed / gap)) === 0);
}

function barUp(ramp: RampLegend, length: number, size: number): Drawing {
  const top = Math.ceil(size / 2);
  const bar = new Drawing().reach(BAR, length + 2 * top);
  bands(ramp, length, (from, color) => bar.rectangle([1, top, BAR + 1, top + length - from], color));
  bar.rectangle([1, top, BAR + 1, top + length], undefined, RIM);
  for (const { position, label } of spaced(ramp, length, size * 1.2)) {
    const [y, text] = [top + length * (1 - position), fitted(label, LONGEST_LABEL, size)];
    bar.line([BAR + 1, y, BAR + 5, y], { color: MUTED, width: 0.8 });
    bar.texts.push({ text, x: BAR + 8, y, size, color: INK });
    bar.reach(BAR + 8 + textWidth(text, size), 0);
  }
  return bar;
}

function barAcross(ramp: RampLegend, length: number, size: number): Drawing {
  const widthOf = (label: string): number => textWidth(fitted(label, LONGEST_LABEL, size), size);
  const ticks = spaced(ramp, length, Math.max(0, ...ramp.ticks.map(({ label }) => widthOf(label))) + 8);
  const left = Math.ceil(
    Math.max(0, ...ticks.map(({ position, label }) => widthOf(label) / 2 - position * length)),
  );
  const bar = new Drawing().reach(left + length, BAR + 7 + size);
  bands(ramp, length, (from, color) => bar.rectangle([left + from, 0, left + length, BAR], color));
  bar.rectangle([left, 0, left + length, BAR], undefined, RIM);
  for (const { position, label } of ticks) {
    const x = left + length * position;
    bar.line([x, BAR, x, BAR + 4], { color: MUTED, width: 0.8 });
    bar.texts.push({
      text: fitted(label, LONGEST_LABEL, size),
      x,
      y: BAR + 6 + size / 2,
      size,
      color: INK,
      align: "center",
    });
    bar.reach(x + widthOf(label) / 2, 0);
  }
  return bar;
}
