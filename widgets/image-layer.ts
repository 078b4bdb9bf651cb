import type { ImagePayload } from "../src/display/explore/payload.js";
import type { View } from "./view.js";

/** A raster, already warped to the map's projection. */
export class ImageLayer {
  static async unpack(payload: ImagePayload): Promise<ImageLayer> {
    const image = new Image();
    await new Promise((loaded, failed) =>
      Object.assign(image, { onload: loaded, onerror: failed, src: payload.url }),
    );
    return new ImageLayer(payload, image);
  }

  private constructor(
    readonly payload: ImagePayload,
    private readonly image: HTMLImageElement,
  ) {}

  *paint(context: CanvasRenderingContext2D, { left, top, scale }: View): Iterable<void> {
    const [x0, y0, x1, y1] = this.payload.box;
    const width = (x1 - x0) * scale;
    context.save();
    context.globalAlpha = this.payload.opacity;
    // Enlarged cells stay square: blending them would show values that the raster does not have.
    context.imageSmoothingEnabled = width < this.image.width;
    context.drawImage(this.image, (x0 - left) * scale, (y0 - top) * scale, width, (y1 - y0) * scale);
    context.restore();
    yield;
  }
}
