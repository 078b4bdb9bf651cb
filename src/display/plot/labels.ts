import { rowBounds } from "../../geometry/bounds.js";
import type { Bounds } from "../../geometry/types.js";
import { plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { lookOf, sizeAt } from "../paint/look.js";
import { boundsOf, meets, toPixels, type Viewport } from "../paint/viewport.js";
import { labelOf } from "../style/categories.js";
import { Drawing } from "./drawing.js";
import { type Anchor, anchorsOf } from "./label-anchors.js";
import { mainKind } from "./legend-blocks.js";
import type { Font, Labels, Note, Panel, ShapeLayer } from "./model.js";
import { fitted, textWidth, wrapped } from "./text.js";

/** No figure has room for more, so no more rows are tried. */
const MOST_TRIED = 2000;
const LINE_HEIGHT = 1.15;
/** Where a label may stand beside its marker, best first. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];

interface TextBox {
  readonly lines: readonly string[];
  readonly width: number;
  readonly height: number;
}

function textBox(lines: readonly string[], { size, bold }: Font): TextBox {
  const width = Math.max(...lines.map((line) => textWidth(line, size, bold)));
  return { lines, width, height: lines.length * size * LINE_HEIGHT };
}

function write(
  drawing: Drawing,
  { lines }: TextBox,
  [left, top, right]: Bounds,
  font: Font,
  align: Note["align"],
): void {
  const x = align === "left" ? left : align === "right" ? right : (left + right) / 2;
  for (const [i, text] of lines.entries()) {
    drawing.texts.push({ ...font, text, x, y: top + (i + 0.5) * font.size * LINE_HEIGHT, align });
  }
}

/** A panel's notes, then as many of its layers' labels as fit without touching each other or what is `taken`. */
export function drawLabels(panel: Panel, view: Viewport, taken: readonly Bounds[]): Drawing {
  const drawing = new Drawing();
  const occupied = [...taken];
  for (const { text, x, y, offset, align, baseline, font } of panel.notes) {
    const [u, v] = toPixels([x, y], view);
    if (!(u >= -1 && v >= -1 && u <= view.width + 1 && v <= view.height + 1)) continue;
    const box = textBox(wrapped(text, Infinity, font.size), font);
    const left = u + offset[0] - box.width * { left: 0, center: 0.5, right: 1 }[align];
    const top = v + offset[1] - box.height * { top: 0, middle: 0.5, bottom: 1 }[baseline];
    occupied.push([left, top, left + box.width, top + box.height]);
    write(drawing, box, occupied[occupied.length - 1], font, align);
  }
  for (const layer of [...panel.layers].reverse()) {
    if (layer.kind === "shapes" && layer.labels) labelLayer(drawing, layer, layer.labels, view, occupied);
  }
  return drawing;
}

function labelLayer(
  drawing: Drawing,
  layer: ShapeLayer,
  { values, font }: Labels,
  view: Viewport,
  occupied: Bounds[],
): void {
  const { store } = layer.style;
  const { radius } = lookOf(layer.style, view);
  const boxes = rowBounds(store);
  const inView = boundsOf(view);
  const importance = (row: number): number =>
    boxes[4 * row + 2] - boxes[4 * row] + boxes[4 * row + 3] - boxes[4 * row + 1] ||
    sizeAt(radius, row) * 1e-12;
  const rows = Array.from(store.types.keys())
    .filter((row) => meets(boxes, 4 * row, inView) && !values.isNull(row))
    .sort((a, b) => importance(b) - importance(a));
  const candidates = rows.slice(0, MOST_TRIED).map((row) => ({ row, anchors: anchorsOf(store, row, view) }));
  // A few markers are kept clear; among very many, no label would find room.
  if (mainKind(layer) === "point" && rows.length <= 500) {
    for (const { row, anchors } of candidates) {
      const reach = sizeAt(radius, row) * 0.7;
      for (const { x, y } of anchors) occupied.push([x - reach, y - reach, x + reach, y + reach]);
    }
  }

  let leftOut = rows.length - candidates.length;
  for (const { row, anchors } of candidates) {
    const text = labelOf(values.get(row)).slice(0, 200).trim();
    if (text === "" || anchors.length === 0) continue;
    const lines = wrapped(text, 9 * font.size, font.size).slice(0, 4);
    const box = textBox(
      lines.map((line) => fitted(line, 18 * font.size, font.size)),
      font,
    );
    const spot = anchors
      .flatMap((anchor) => spotsAt(anchor, box, sizeAt(radius, row)))
      .find(
        ({ bounds }) =>
          Math.min(bounds[0], bounds[1], view.width - bounds[2], view.height - bounds[3]) >= 1 &&
          !occupied.some((other) => meets(bounds, 0, other)),
      );
    if (spot === undefined) {
      leftOut++;
      continue;
    }
    write(drawing, box, spot.bounds, font, spot.align);
    occupied.push(spot.bounds.map((value, i) => value + [-3, -1, 3, 1][i]) as Bounds);
  }
  if (leftOut > 0) {
    warn(
      `plot: there is no room for ${leftOut.toLocaleString("en-US")} of the ${plural(rows.length, "label")}. ` +
        "To show more, raise figsize or lower label_kwds.fontsize.",
    );
  }
}

function spotsAt(
  { kind, x, y }: Anchor,
  { width, height }: TextBox,
  radius: number,
): { bounds: Bounds; align: Note["align"] }[] {
  return (kind === "point" ? SIDES : [[0, 0]]).map(([across, down]) => {
    const gap = (radius + 3) * (across && down ? 0.75 : 1);
    const left = x + across * (gap + width / 2) - width / 2;
    const top = y + down * (gap + height / 2) - height / 2;
    return {
      bounds: [left, top, left + width, top + height],
      align: across > 0 ? "left" : across < 0 ? "right" : "center",
    };
  });
}
