import { extname } from "node:path";
import { pathOf } from "../../io/source/open.js";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { GeonoteError, quote } from "../../support/errors.js";
import type { MimeBundle } from "../../support/mime.js";
import { checkOptions } from "../../support/options.js";
import type { Output } from "./layer-marks.js";
import type { Spec } from "./marks.js";
import { SAVE_RULES, type SaveOptions } from "./options.js";
import { dataUrl, Picture, type Scene } from "./render.js";

/** Something that can be drawn: a figure, or a user's own specification. */
export type Drawable = (output: Output) => Promise<Scene>;

const VECTOR_DPI = 200;
/** The most bytes of a picture in a notebook, which base64 makes a third more. */
const MOST_PNG_BYTES = 1_200_000;
const MOST_SVG_BYTES = 400_000;
/** JupyterLab shrinks a PNG to fit its cell, but cuts an SVG off. */
const MOST_SVG_WIDTH = 800;

async function pictureOf(
  call: string,
  draw: Drawable,
  options: SaveOptions | undefined,
  isVector: boolean,
): Promise<[Picture, number]> {
  const { dpi = isVector ? VECTOR_DPI : 100, transparent } = checkOptions(call, options, SAVE_RULES);
  return [await Picture.of(await draw({ scale: dpi / 100, isVector }), transparent), dpi];
}

export async function toSvg(call: string, draw: Drawable, options?: SaveOptions): Promise<string> {
  return (await pictureOf(call, draw, options, true))[0].svg();
}

export async function toPdf(call: string, draw: Drawable, options?: SaveOptions): Promise<Uint8Array> {
  return (await pictureOf(call, draw, options, true))[0].pdf();
}

export async function toPng(call: string, draw: Drawable, options?: SaveOptions): Promise<Uint8Array> {
  const [picture, dpi] = await pictureOf(call, draw, options, false);
  return picture.png(dpi);
}

/** The specification as plain JSON that holds all its data and pictures. */
export async function toSpec(draw: Drawable): Promise<Spec> {
  const { spec, assets } = await draw({ scale: VECTOR_DPI / 100, isVector: true });
  const text = JSON.stringify(assets ? { ...spec, datasets: assets.datasets } : spec);
  return JSON.parse(text, (key, value) => {
    const image = key === "url" && assets?.images.get(value);
    return image ? dataUrl(image) : value;
  });
}

const WRITERS = new Map<
  string,
  (call: string, draw: Drawable, options?: SaveOptions) => Promise<string | Uint8Array>
>([
  [".png", toPng],
  [".svg", toSvg],
  [".pdf", toPdf],
]);

export async function save(draw: Drawable, target: unknown, options?: SaveOptions): Promise<void> {
  const path = pathOf(target, "save");
  const write = WRITERS.get(extname(path).toLowerCase());
  if (!write)
    throw new GeonoteError(
      `save: the name ${quote(path, 300)} must end in .png, .svg or .pdf, which chooses the format.`,
    );
  await writeFileAtomically(path, await write("save", draw, options));
}

/** A light figure is SVG, with a plain PNG for viewers that show no SVG. A heavy or wide one is a sharp PNG alone. */
export async function displayBundle(draw: Drawable, text: string): Promise<MimeBundle> {
  const scene = await draw({ scale: 2, isVector: false });
  const picture = await Picture.of(scene);
  const svg = scene.assets?.images.size || picture.width > MOST_SVG_WIDTH ? null : await picture.svg();
  if (svg !== null && svg.length <= MOST_SVG_BYTES) {
    return {
      "text/plain": text,
      "image/svg+xml": svg,
      "image/png": (await picture.png(100)).toString("base64"),
    };
  }
  let dpi = 200;
  let png = await picture.png(dpi);
  while (png.length > MOST_PNG_BYTES)
    png = await picture.png((dpi = Math.floor(dpi * 0.9 * Math.sqrt(MOST_PNG_BYTES / png.length))));
  return { "text/plain": text, "image/png": png.toString("base64") };
}
