import type { SKRSContext2D } from "@napi-rs/canvas";
import type { View } from "vega";
import type { TopLevelSpec } from "vega-lite";
import { GeonoteError, messageOf, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { encodePng } from "../paint/png.js";
import type { RgbaImage } from "../paint/surface.js";
import { POINT_SIZE } from "../paint/viewport.js";
import type { Assets, Spec } from "./marks.js";
import { loadResource } from "./resources.js";
import { tidySvg } from "./svg.js";
import { canvasModule } from "./text.js";
import { loadVega } from "./vega.js";

/** A specification, with the data and pictures that it names. */
export interface Scene {
  readonly spec: Spec;
  readonly assets?: Assets;
}

interface SceneItem {
  marktype?: string;
  items?: SceneItem[];
  url?: string;
  image?: object;
}

const MOST_PIXELS = 150e6;

export function requireDrawableSize(width: number, height: number): void {
  if (width * height <= MOST_PIXELS && Math.max(width, height) < 32_000) return;
  throw new GeonoteError(
    `The picture would be ${Math.round(width).toLocaleString("en-US")} by ${plural(Math.round(height), "pixel")}, which is too many. ` +
      "figsize is in inches, as in [8, 6]: lower it or dpi.",
  );
}

export const dataUrl = (image: RgbaImage): string =>
  `data:image/png;base64,${encodePng(image).toString("base64")}`;

/** A scene that Vega has laid out, ready to be written in any format. */
export class Picture {
  private constructor(
    private readonly view: View,
    private readonly images: ReadonlyMap<string, RgbaImage>,
    readonly width: number,
    readonly height: number,
  ) {}

  static async of({ spec, assets }: Scene, transparent = false): Promise<Picture> {
    const { vega, vegaLite } = loadVega();
    const faults: unknown[] = [];
    const logger = vega.logger(vega.Warn, undefined, (_, level, [message]) =>
      level === "ERROR"
        ? void faults.push(message)
        : assets
          ? undefined
          : warn(`Vega-Lite: ${messageOf(message)}`),
    );
    // Vega only logs a failure to load, and would draw an empty chart.
    const load = (uri: string): Promise<string> =>
      loadResource(uri).then(String, (error) => (faults.push(error), "[]"));
    let view: View | undefined;
    try {
      const compiled = vegaLite.compile(spec as unknown as TopLevelSpec, { logger }).spec;
      for (const data of assets ? (compiled.data ?? []) : []) {
        if (assets?.datasets[data.name]) Object.assign(data, { values: assets.datasets[data.name] });
      }
      if (transparent) delete compiled.background;
      view = new vega.View(vega.parse(compiled), {
        renderer: "none",
        logger,
        loader: { ...vega.loader(), load },
      });
      await view.runAsync();
    } catch (error) {
      faults.push(error);
    }
    view?.finalize();
    if (view === undefined || faults.length > 0) {
      if (faults[0] instanceof GeonoteError) throw faults[0];
      throw new GeonoteError(`Vega-Lite cannot draw this specification: ${messageOf(faults[0])}`, {
        cause: faults[0],
      });
    }
    const { _viewWidth, _viewHeight } = view as unknown as Record<string, number>;
    const { left = 0, right = 0, top = 0, bottom = 0 } = view.padding() as Record<string, number>;
    return new Picture(
      view,
      assets?.images ?? new Map(),
      _viewWidth + left + right,
      _viewHeight + top + bottom,
    );
  }

  async svg(): Promise<string> {
    await this.attachImages(async (url) => {
      const own = this.images.get(url);
      if (own) return { src: dataUrl(own) };
      const { width, height } = await canvasModule().loadImage(await loadResource(url));
      return { src: url, width, height };
    });
    loadVega().vega.resetSVGDefIds();
    return tidySvg(await this.view.toSVG());
  }

  async png(dpi: number): Promise<Buffer> {
    const [width, height] = [this.width, this.height].map((size) =>
      Math.max(1, Math.floor((size * dpi) / 100)),
    );
    requireDrawableSize(width, height);
    const context = canvasModule().createCanvas(width, height).getContext("2d");
    await this.paint(context, dpi / 100);
    return encodePng(context.getImageData(0, 0, width, height), dpi);
  }

  async pdf(): Promise<Buffer> {
    const document = new (canvasModule().PDFDocument)({ creator: "geonote" });
    const page = document.beginPage(this.width / POINT_SIZE, this.height / POINT_SIZE);
    await this.paint(page as SKRSContext2D, 1 / POINT_SIZE);
    document.endPage();
    return document.close();
  }

  private async paint(context: SKRSContext2D, scale: number): Promise<void> {
    const { createCanvas, GlobalFonts, ImageData, loadImage } = canvasModule();
    if (GlobalFonts.families.length === 0) {
      warn(
        "This machine has no fonts, so PNG and PDF figures have no text. Install one, such as fonts-liberation.",
      );
    }
    await this.attachImages(async (url) => {
      const own = this.images.get(url);
      if (!own) return loadImage(await loadResource(url));
      const { width, height, data } = own;
      const canvas = createCanvas(width, height);
      const bytes = new Uint8ClampedArray(data.buffer, data.byteOffset, data.length);
      canvas.getContext("2d").putImageData(new ImageData(bytes, width, height), 0, 0);
      return canvas;
    });
    await this.view.toCanvas(scale, { externalContext: context });
  }

  /** Gives each image mark its picture, which Vega cannot load by itself outside a browser. */
  private async attachImages(load: (url: string) => Promise<object>): Promise<void> {
    const loaded = new Map<string, object>();
    const visit = async ({ marktype, items = [] }: SceneItem): Promise<void> => {
      for (const item of items) {
        if (item.items) await visit(item);
        if (marktype !== "image" || !item.url) continue;
        const { url } = item;
        if (!loaded.has(url)) loaded.set(url, Object.assign(await load(url), { url }));
        item.image = loaded.get(url);
      }
    };
    await visit((this.view.scenegraph() as unknown as { root: SceneItem }).root);
  }
}
