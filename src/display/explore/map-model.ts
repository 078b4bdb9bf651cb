import { totalBounds } from "../../geometry/bounds.js";
import type { Bounds } from "../../geometry/types.js";
import { GeonoteError, plural, quote } from "../../support/errors.js";
import type { ImageLayer } from "./image-layer.js";
import type { MapOptions } from "./options.js";
import { type MapSettings, mapSettings } from "./settings.js";
import { HALF_WORLD, pacificBounds, unionOf } from "./sheet.js";
import type { VectorLayer } from "./vector-layer.js";

export type MapLayer = VectorLayer | ImageLayer;

const WHOLE_WORLD: Bounds = [-HALF_WORLD, -0.4 * HALF_WORLD, HALF_WORLD, 0.6 * HALF_WORLD];
const ANTARCTIC = -0.55 * HALF_WORLD;
const LAST_LATITUDE = 85.0511;

const boundsOf = (layer: MapLayer): Bounds =>
  layer.kind === "image" ? layer.bounds : totalBounds(layer.store);
const hasContent = (layer: MapLayer): boolean => layer.kind === "image" || layer.store.size > 0;

/** An interactive map: its layers, bottom first, and where it opens. */
export class MapModel {
  readonly layers: MapLayer[] = [];
  settings: MapSettings;
  private fitted: Bounds | null = null;

  constructor(call: string, options: MapOptions) {
    this.settings = mapSettings(call, options);
  }

  /** Whether the data has no CRS, so that the map is a plain sheet. */
  get planar(): boolean {
    return this.layers.find(hasContent)?.planar ?? false;
  }

  /** Adds a layer and changes the settings, or throws and leaves the map as it was. */
  add(call: string, layer: MapLayer, options: MapOptions): void {
    const settings = mapSettings(call, options, this.settings);
    if (hasContent(layer) && this.layers.some(hasContent) && layer.planar !== this.planar) {
      throw new GeonoteError(
        `${call}: ${layer.planar ? "this layer has no CRS, but the map has" : "this layer has a CRS, but the map has none"}, ` +
          "so they cannot be lined up. Call set_crs on the data that has none.",
      );
    }
    if (layer.planar && options.tiles != null && settings.tiles !== null)
      throw new GeonoteError(`${call}: data without a CRS cannot be placed on tiles. Call set_crs first.`);
    const timeKind = (other: MapLayer): string | undefined =>
      other.kind === "vector" ? other.timing?.kind : undefined;
    const earlier = this.layers.map(timeKind).find(Boolean);
    if (earlier && (timeKind(layer) ?? earlier) !== earlier)
      throw new GeonoteError(
        `${call}: the map's slider steps through ${earlier}, so time must be ${earlier} too.`,
      );
    if (!layer.planar && settings.center) project(call, settings.center[0], settings.center[1]);
    this.settings = settings;
    this.layers.push(layer);
  }

  /** Makes the map open on a box of longitudes and latitudes, or of plain coordinates. */
  fit(call: string, [minx, miny, maxx, maxy]: Bounds): void {
    const east = this.planar || minx <= maxx ? maxx : maxx + 360;
    if (!(minx <= east && miny <= maxy))
      throw new GeonoteError(`${call}: bounds are [west, south, east, north], but these enclose nothing.`);
    this.fitted = this.planar
      ? [minx, miny, maxx, maxy]
      : [...project(call, minx, miny), ...project(call, east, maxy)];
    this.settings = { ...this.settings, center: null, zoom: null };
  }

  /** The box around every layer, shown or not. */
  get extent(): Bounds {
    return unionOf(this.layers.map(boundsOf)) ?? WHOLE_WORLD;
  }

  /** What the map opens on, in its coordinates. It may run east past the antimeridian. */
  get view(): Bounds {
    const box = this.fitted ?? this.shownBounds();
    const { center } = this.settings;
    if (center === null) return box;
    const [x, y] = this.planar ? center : project("explore", center[0], center[1]);
    const [dx, dy] = [(box[2] - box[0]) / 2, (box[3] - box[1]) / 2];
    return [x - dx, y - dy, x + dx, y + dy];
  }

  /** The map in a line of text. */
  describe(): string {
    const layers = this.layers.map(
      (layer) =>
        `${quote(layer.name)} (${layer.kind === "image" ? "raster" : plural(layer.store.size, "feature")})`,
    );
    return `InteractiveMap of ${layers.join(", ") || "no layers"}`;
  }

  private shownBounds(): Bounds {
    const shown = this.layers.filter((layer) => layer.show);
    const box = unionOf(shown.map(boundsOf)) ?? this.extent;
    if (this.planar || box[2] - box[0] < HALF_WORLD || shown.some(({ kind }) => kind === "image")) return box;
    // Mercator makes Antarctica so large that it would push the rest of a world map into the top half.
    if (box[1] < ANTARCTIC && box[3] > 0) box[1] = ANTARCTIC;
    const shifted = unionOf((shown as VectorLayer[]).map(({ store }) => pacificBounds(store)));
    return shifted && shifted[2] - shifted[0] < 0.6 * (box[2] - box[0]) ? shifted : box;
  }
}

function project(call: string, longitude: number, latitude: number): [number, number] {
  if (Math.abs(latitude) > 90 || Math.abs(longitude) > 540) {
    throw new GeonoteError(
      `${call}: (${longitude}, ${latitude}) is not a longitude and a latitude. Give degrees, longitude first.`,
    );
  }
  const radians = (Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)) * Math.PI) / 180;
  return [(longitude / 180) * HALF_WORLD, (Math.asinh(Math.tan(radians)) / Math.PI) * HALF_WORLD];
}
