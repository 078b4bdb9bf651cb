import type { SKRSContext2D } from "@napi-rs/canvas";
import type { RgbaImage } from "../paint/surface.js";
import { canvasModule, FONT } from "../plot/text.js";
import type { LegendPayload } from "./payload.js";

export const LEGEND_WIDTH = 170;

const LINE = 17;
const RAMP_HEIGHT = 100;
const PADDING = 12;
const SWATCH = 14;

/** The picture with a strip of legends on its right, since a printed map has no controls to explain it. */
export function withLegends(picture: RgbaImage, legends: readonly LegendPayload[]): RgbaImage {
  const [width, height] = [picture.width + LEGEND_WIDTH, picture.height];
  const context = canvasModule().createCanvas(width, height).getContext("2d");
  context.fillStyle = "#ffffff";
  context.fillRect(0, 0, width, height);
  const pixels = context.createImageData(picture.width, height);
  pixels.data.set(picture.data);
  context.putImageData(pixels, 0, 0);
  context.textBaseline = "middle";
  context.translate(picture.width + PADDING, PADDING);
  const room = (height - PADDING) / legends.length;
  for (const legend of legends) context.translate(0, drawLegend(context, legend, room) + PADDING);
  return { width, height, data: context.getImageData(0, 0, width, height).data };
}

/** Returns the height that it took. */
function drawLegend(
  context: SKRSContext2D,
  { title, ramp, swatches, unlisted }: LegendPayload,
  room: number,
): number {
  const write = (text: string, x: number, y: number, weight = ""): void => {
    Object.assign(context, { fillStyle: "#1c2430", font: `${weight} 11px ${FONT}`.trim() });
    let shown = [...text].slice(0, 60);
    while (context.measureText(shown.join("")).width > LEGEND_WIDTH - PADDING - x - 4)
      shown = [...shown.slice(0, -2), "…"];
    context.fillText(shown.join("").replace(/\p{Cc}/gu, " "), x, y);
  };
  let top = 0;
  if (title) write(title, 0, (top += LINE) - LINE / 2, "bold");
  if (ramp) {
    top += LINE / 2;
    for (let y = 0; y < RAMP_HEIGHT; y++) {
      context.fillStyle = ramp.colors[Math.round((1 - y / (RAMP_HEIGHT - 1)) * (ramp.colors.length - 1))];
      context.fillRect(0, Math.round(top) + y, SWATCH, 1);
    }
    for (const { position, label } of ramp.ticks)
      write(label, SWATCH + 6, top + (1 - position) * RAMP_HEIGHT);
    top += RAMP_HEIGHT + LINE / 2;
  }
  const fitting = Math.max(1, Math.floor((room - top - PADDING) / LINE));
  const shown = swatches.length + unlisted > fitting ? swatches.slice(0, fitting - 1) : swatches;
  for (const { color, label } of shown) {
    context.fillStyle = color;
    context.fillRect(0, top + 2, SWATCH, LINE - 5);
    write(label, SWATCH + 6, (top += LINE) - LINE / 2);
  }
  const more = swatches.length + unlisted - shown.length;
  if (more > 0) write(`and ${more.toLocaleString("en-US")} more`, 0, (top += LINE) - LINE / 2);
  return top;
}
