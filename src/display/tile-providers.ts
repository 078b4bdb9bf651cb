import { didYouMean, GeonoteError, listOf, quote } from "../support/errors.js";
import { checkOptions } from "../support/options.js";
import { warn } from "../support/warnings.js";

/** A server of XYZ map tiles. */
export interface TileProvider {
  /** A template with {z}, {x} and {y}. */
  url: string;
  /** The credit shown on the map, as plain text. */
  attribution: string;
  /** Where the credit links to. */
  attribution_url?: string;
  /** The deepest zoom level that the server has: 19 by default. */
  max_zoom?: number;
  /** Unless this is `false`, a page opened from a file shows outlines instead, since it can send no Referer. */
  needs_referer?: boolean;
}

const OSM_CREDIT = {
  attribution: "© OpenStreetMap contributors",
  attribution_url: "https://www.openstreetmap.org/copyright",
};

function carto(style: string): TileProvider {
  const url = `https://basemaps.cartocdn.com/${style}/{z}/{x}/{y}.png`;
  return { ...OSM_CREDIT, url, attribution: `${OSM_CREDIT.attribution}, © CARTO`, max_zoom: 20 };
}

const PROVIDERS: Record<string, TileProvider> = {
  OpenStreetMap: { ...OSM_CREDIT, url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png" },
  "CartoDB positron": carto("light_all"),
  "CartoDB dark_matter": carto("dark_all"),
  "CartoDB voyager": carto("rastertiles/voyager"),
};

/** The provider that a name, a URL template with its `attribution`, or a full description stands for. */
export function tileProvider(call: string, tiles: unknown, attribution?: string): TileProvider {
  const provider = typeof tiles === "string" ? fromText(call, tiles) : fromObject(call, tiles);
  const placeholders = provider.url?.match(/\{[^}]*\}/g) ?? [];
  const isTemplate =
    /^https?:\/\//i.test(provider.url) &&
    [/\{z\}/, /\{x\}/, /\{-?y\}/].every((part) => part.test(provider.url));
  if (!isTemplate || placeholders.some((part) => !/^\{([zxsr]|-?y)\}$/.test(part))) {
    throw new GeonoteError(
      `${call}: a tile URL starts with http and holds {z}, {x} and {y}, with any key written out, ` +
        'as in "https://tiles.example.org/{z}/{x}/{y}.png?key=abc".',
    );
  }
  if (!(attribution ?? provider.attribution)) {
    throw new GeonoteError(`${call}: tiles from your own URL need a credit. Add { attr: "© Their maker" }.`);
  }
  return { ...provider, attribution: attribution ?? provider.attribution };
}

function fromText(call: string, text: string): TileProvider {
  if (text.includes("/")) return { url: text, attribution: "" };
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z]|mapnik/g, "");
  const names = Object.keys(PROVIDERS);
  const name = names.find((known) => plain(known) === plain(text));
  if (name === undefined) {
    throw new GeonoteError(
      `${call}: there are no tiles named ${quote(text)}.${didYouMean(text, names)} Use ${listOf(names)}, ` +
        "or a URL with {z}, {x} and {y}.",
    );
  }
  if (name.startsWith("CartoDB")) {
    warn(
      `${call}: CARTO watermarks its tiles unless you have a key. With one, use ` +
        `{ tiles: "${PROVIDERS[name].url}?key=YOUR_KEY", attr: "${PROVIDERS[name].attribution}" }.`,
    );
  }
  return PROVIDERS[name];
}

function fromObject(call: string, tiles: unknown): TileProvider {
  const provider = checkOptions(`${call}: tiles`, tiles as TileProvider, {
    url: "string",
    attribution: "string",
    attribution_url: "string",
    max_zoom: "count",
    needs_referer: "boolean",
  });
  if (provider.attribution_url !== undefined && !/^https?:\/\//i.test(provider.attribution_url)) {
    throw new GeonoteError(`${call}: tiles.attribution_url must start with http:// or https://.`);
  }
  return provider;
}
