import { createCanvas, loadImage } from "@napi-rs/canvas";

export const DISPLAY = Symbol.for("Jupyter.display");

/** The pixels of a PNG, and the colour at a place as `#rrggbb`. */
export async function decoded(bytes) {
  const image = await loadImage(Buffer.from(bytes));
  const { width, height } = image;
  const context = createCanvas(width, height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  const at = (x, y) => {
    const start = 4 * (Math.floor(y) * width + Math.floor(x));
    return `#${Buffer.from(data.subarray(start, start + 3)).toString("hex")}`;
  };
  return { width, height, data, at };
}

/** How many pixels have exactly this colour, and the box around them. */
export function patchOf({ width, height, at }, color) {
  const patch = { count: 0, left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (at(x, y) !== color) continue;
      patch.count++;
      [patch.left, patch.right] = [Math.min(patch.left, x), Math.max(patch.right, x + 1)];
      [patch.top, patch.bottom] = [Math.min(patch.top, y), Math.max(patch.bottom, y + 1)];
    }
  }
  return { ...patch, width: patch.right - patch.left, height: patch.bottom - patch.top };
}

const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"' };

/** The texts that a figure shows, without their halos. */
export async function textsOf(figure) {
  const texts = (await figure.to_svg()).matchAll(/<text(?![^>]* stroke=)[^>]*>(.*?)<\/text>/g);
  return Array.from(texts, ([, text]) =>
    text
      .replace(/<\/tspan><tspan[^>]*>/g, " ")
      .replace(/<[^>]+>/g, "")
      .replace(/&(\w+);/g, (_, name) => ENTITIES[name]),
  );
}

/** Every row of data in a figure's specification. */
export async function rowsOf(figure) {
  return Object.values((await figure.to_spec()).datasets).flat();
}
