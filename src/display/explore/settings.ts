import { describeValue, GeonoteError } from "../../support/errors.js";
import { tileProvider } from "../tile-providers.js";
import type { MapOptions } from "./options.js";
import type { TilesPayload } from "./payload.js";

/** A map's options, checked and with their defaults. */
export interface MapSettings {
  readonly tiles: TilesPayload | null;
  readonly outlines: boolean;
  /** A CSS length. */
  readonly width: string;
  readonly height: number;
  readonly hasOwnHeight: boolean;
  readonly center: readonly number[] | null;
  readonly zoom: number | null;
  readonly scaleControl: boolean;
}

/** The settings that the options give, with the rest as they were or by default. */
export function mapSettings(call: string, options: MapOptions, before?: MapSettings): MapSettings {
  const { tiles, attr, width, center, zoom_start: zoom } = options;
  const refuse = (name: string, expected: string, value: unknown): never => {
    throw new GeonoteError(`${call}: ${name} must be ${expected}, but it is ${describeValue(value)}.`);
  };
  const cssWidth = typeof width === "number" ? `${width}px` : width;
  if (cssWidth != null && !/^[1-9]\d*(\.\d+)?(px|%)$/.test(cssWidth))
    refuse("width", 'a number of pixels or a share such as "80%"', width);
  if (center != null && !(center.length === 2 && Number.isFinite(center[0]) && Number.isFinite(center[1])))
    refuse("center", "[longitude, latitude]", center);
  if (zoom !== undefined && !(zoom >= 0 && zoom <= 21)) refuse("zoom_start", "from 0 to 21", zoom);
  if (attr !== undefined && tiles == null)
    throw new GeonoteError(`${call}: attr is the credit for tiles. Give both.`);
  return {
    tiles: tiles === undefined ? (before ? before.tiles : defaultTiles()) : tilesPayload(call, tiles, attr),
    outlines: options.outlines ?? before?.outlines ?? true,
    width: cssWidth ?? before?.width ?? "100%",
    height: options.height ?? before?.height ?? 460,
    hasOwnHeight: options.height !== undefined || (before?.hasOwnHeight ?? false),
    center: center ?? before?.center ?? null,
    zoom: zoom ?? before?.zoom ?? null,
    scaleControl: options.control_scale ?? before?.scaleControl ?? true,
  };
}

function defaultTiles(): TilesPayload | null {
  const { GEONOTE_TILES: tiles, GEONOTE_TILES_ATTRIBUTION: credit } = process.env;
  const host = tiles?.match(/^https?:\/\/(?:[^/@]*@)?([^/]+)/)?.[1];
  return tilesPayload("GEONOTE_TILES", tiles || "OpenStreetMap", credit || (host && `Tiles: ${host}`));
}

function tilesPayload(call: string, tiles: unknown, attribution?: string): TilesPayload | null {
  if (tiles === null || tiles === "none") return null;
  const provider = tileProvider(call, tiles, attribution);
  return {
    url: provider.url,
    attribution: provider.attribution,
    attributionUrl: provider.attribution_url ?? null,
    maxZoom: provider.max_zoom ?? 19,
    needsReferer: provider.needs_referer ?? true,
  };
}
