import { plural } from "../../support/errors.js";
import { kindOf, type Look, lookOf, type PartKind, sizeAt } from "../paint/look.js";
import { type Marker, markerOutline } from "../paint/markers.js";
import type { Viewport } from "../paint/viewport.js";
import { faded } from "../style/color.js";
import type { RampLegend } from "../style/coloring.js";
import type { Key, Layer, Panel, ShapeLayer, Stroke } from "./model.js";

/** A sample of how something is drawn. */
export interface Sample {
  readonly kind: PartKind;
  readonly fill?: string;
  readonly stroke?: Stroke;
  readonly marker?: Marker;
  readonly radius?: number;
}

export interface Entry {
  readonly label: string;
  readonly sample: Sample | null;
}

/** A part of the legend: a heading, perhaps a colour bar, and entries. */
export interface Block {
  readonly title: string | null;
  readonly ramp?: RampLegend;
  readonly entries: Entry[];
}

const MOST_ENTRIES = 40;

/** One legend for all the layers of the panels. Layers that say the same thing say it once. */
export function legendBlocks(panels: readonly Panel[], view: Viewport): Block[] {
  const blocks = new Map<string, Block>();
  const names = new Map<string, Entry>();
  for (const { layers, legendAsked } of panels) {
    const anyNamed = layers.some(({ key }) => key?.label != null);
    for (const layer of layers) {
      const { key } = layer;
      const isImplied = legendAsked && (key?.colors != null || (!anyNamed && layer.kind !== "rule"));
      if (key === null || !(key.wanted ?? (key.label !== null || isImplied))) continue;
      const sampleOf = sampler(layer, view);
      for (const block of blocksOf(layer, key, sampleOf)) {
        const id = JSON.stringify([
          key.colors?.kind,
          block.title,
          block.ramp,
          block.entries.map(({ label, sample }) => [
            label,
            sample?.kind,
            sample?.fill ?? sample?.stroke?.color,
          ]),
        ]);
        if (!blocks.has(id)) blocks.set(id, block);
      }
      if (key.colors !== null || (key.sizes && key.label === null)) continue;
      const entry = { label: key.label ?? key.defaultLabel, sample: sampleOf(0) };
      names.set(
        JSON.stringify([entry.label, entry.sample.kind, entry.sample.fill, entry.sample.stroke?.color]),
        entry,
      );
    }
  }
  const all = [
    ...(names.size > 0 ? [{ title: null, entries: [...names.values()] }] : []),
    ...blocks.values(),
  ];
  const title = panels[0]?.legend.title;
  return all
    .filter((block: Block) => block.ramp || block.entries.length > 0)
    .map((block, i) => (i === 0 && title !== undefined ? { ...block, title } : block));
}

function blocksOf(layer: Layer, { colors, sizes, label }: Key, sampleOf: (index: number) => Sample): Block[] {
  const blocks: Block[] = [];
  if (colors !== null) {
    const swatches = colors.kind === "swatches" ? colors.entries : [];
    const shown = swatches.length > MOST_ENTRIES ? swatches.slice(0, MOST_ENTRIES - 1) : swatches;
    const entries: Entry[] = shown.map((swatch, i) => ({ label: swatch.label, sample: sampleOf(i) }));
    if (shown !== swatches)
      entries.push({ label: `and ${plural(swatches.length - shown.length, "other")}`, sample: null });
    const count = colors.kind === "ramp" ? colors.colors.length : swatches.length;
    if (colors.missing) entries.push({ label: colors.missing.label, sample: sampleOf(count) });
    const alpha = layer.kind === "shapes" ? layer.style.alpha : layer.kind === "image" ? layer.alpha : 1;
    const ramp =
      colors.kind === "ramp"
        ? { ...colors, colors: colors.colors.map((color) => faded(color, alpha ?? 1)) }
        : undefined;
    blocks.push({ title: label ?? colors.title, ramp, entries });
  }
  if (sizes) {
    const usual = colors === null ? sampleOf(0) : { ...sampleOf(0), fill: "#9aa5b1" };
    const entries = sizes.samples.map(({ label, radius }) => ({ label, sample: { ...usual, radius } }));
    blocks.push({ title: sizes.title, entries });
  }
  return blocks;
}

/** The sample for each place in the layer's palette. */
function sampler(layer: Layer, view: Viewport): (index: number) => Sample {
  if (layer.kind === "rule") return () => ({ kind: "line", stroke: layer.stroke });
  if (layer.kind === "shapes") {
    const look = lookOf(layer.style, view);
    return (index) => shapeSample(look, mainKind(layer), index);
  }
  const colors = layer.key?.colors;
  return (index) => {
    const swatch = (colors?.kind === "swatches" ? colors.entries[index] : undefined) ?? colors?.missing;
    if (layer.kind === "bars") return { kind: "area", fill: swatch?.color ?? layer.bars[0]?.color };
    return { kind: "area", fill: faded(swatch?.color ?? "#9aa5b1", layer.alpha) };
  };
}

/** The kind of the layer's first part. */
export function mainKind({ style: { store } }: Pick<ShapeLayer, "style">): PartKind {
  for (let row = 0; row < store.size; row++) {
    if (!store.isBlank(row)) return kindOf(store.partType(row, store.rowOffsets[row]));
  }
  return "area";
}

function shapeSample(look: Look, kind: PartKind, index: number): Sample {
  const { fills, strokes, width } = look[kind];
  const usualWidth = typeof width === "number" ? sizeAt(width, 0) : 1.5;
  return {
    kind,
    fill: kind === "line" ? undefined : fills[index],
    stroke: {
      color: strokes[index],
      width: Math.min(6, kind === "line" ? Math.max(1.2, usualWidth) : usualWidth),
      dash: kind === "point" ? [] : look.dash,
    },
    marker: look.marker,
    radius: typeof look.radius === "number" ? Math.max(3.5, Math.min(8, look.radius)) : 5,
  };
}

/** The outline of a sample of this width whose middle is at x, y. */
export function sampleOutline(
  { kind, marker = "o", radius = 4 }: Sample,
  x: number,
  y: number,
  width: number,
): number[] {
  if (kind === "point") return markerOutline(marker, x, y, radius);
  const [left, right] = [x - width / 2, x + width / 2];
  return kind === "line" ? [left, y, right, y] : [left, y - 6, right, y - 6, right, y + 6, left, y + 6];
}
