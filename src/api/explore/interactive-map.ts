import { MapModel } from "../../display/explore/map-model.js";
import { MAP_RULES, type MapOptions } from "../../display/explore/options.js";
import { mapBundle, mapPage, mapPng } from "../../display/explore/page.js";
import type { Bounds } from "../../geometry/types.js";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { describeValue, GeonoteError, quote } from "../../support/errors.js";
import { DISPLAY, INSPECT, type MimeBundle } from "../../support/mime.js";
import { checkOptions, checkValue } from "../../support/options.js";

export const MODEL: unique symbol = Symbol("model");

/** A Leaflet map, which `explore` returns. Pass it as `{ m }` to another `explore` to add a layer. */
export class InteractiveMap {
  /** @internal */
  readonly [MODEL]: MapModel;

  /** A map with no layers yet. */
  constructor(options?: MapOptions) {
    this[MODEL] = new MapModel("InteractiveMap", checkOptions("InteractiveMap", options, MAP_RULES));
  }

  /**
   * Makes the map open on `[west, south, east, north]` in degrees, as `gdf.to_crs(4326).total_bounds` gives
   * them. Without this, it opens on all its layers.
   */
  fit_bounds(bounds: ArrayLike<number>): this {
    const sides = typeof bounds === "object" && bounds !== null ? Array.from(bounds) : [];
    if (sides.length !== 4 || !sides.every(Number.isFinite)) {
      throw new GeonoteError(
        `fit_bounds: bounds must be four numbers, [west, south, east, north], but it is ${describeValue(bounds)}.`,
      );
    }
    this[MODEL].fit("fit_bounds", sides as Bounds);
    return this;
  }

  /** The map as a whole web page, with its data and Leaflet inside. */
  async to_html(): Promise<string> {
    return mapPage(this[MODEL]);
  }

  /** A picture of the map as it opens, without tiles or controls. */
  async to_png(): Promise<Uint8Array> {
    return mapPng(this[MODEL]);
  }

  /** Writes the web page to a `.html` file, or the picture to a `.png` file. */
  async save(path: string): Promise<void> {
    checkValue("save", "path", path, "string");
    if (!/\.(html?|png)$/i.test(path)) {
      throw new GeonoteError(`save: a map is saved as .html or .png, but the name is ${quote(path, 300)}.`);
    }
    await writeFileAtomically(path, await (/\.png$/i.test(path) ? this.to_png() : this.to_html()));
  }

  /** The map for a notebook: live, as a picture and as text. */
  [DISPLAY](): MimeBundle {
    return mapBundle(this[MODEL]);
  }

  /** The map's layers, in a line. */
  toString(): string {
    return this[MODEL].describe();
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}
