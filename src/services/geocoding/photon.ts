import type { Value } from "../../table/columns/index.js";
import type { KnownProvider } from "../connect.js";
import { malformed } from "../http/faults.js";
import type { Geocoder, Place } from "../provider.js";

export const photon: Geocoder & KnownProvider = {
  name: "Photon",
  base_url: "https://photon.komoot.io",
  urlVariable: "GEONOTE_PHOTON_URL",
  keyVariable: null,
  accessAdvice: "The public server bans heavy use: wait, or run your own and give its base_url.",

  async geocode(address, client, { language, countries, bbox }) {
    const query = { q: address, limit: 1, lang: language, countrycode: countries, bbox: bbox?.join() };
    return placeOf(await client.json("/api", { query }));
  },

  async reverse([lon, lat], client, { language }) {
    return placeOf(await client.json("/reverse", { query: { lon, lat, limit: 1, lang: language } }));
  },
};

function placeOf(reply: Value): Place | null {
  if (!Array.isArray(reply?.features)) throw malformed();
  if (reply.features.length === 0) return null;
  const [{ geometry, properties }] = reply.features;
  const { name, housenumber, street, postcode, city, state, country } = properties ?? {};
  // Photon has no display text of its own.
  const parts = [name, [housenumber, street].filter(Boolean).join(" "), postcode, city, state, country];
  const [longitude, latitude] = geometry?.coordinates ?? [];
  return { address: [...new Set(parts.filter(Boolean))].join(", ") || null, longitude, latitude };
}
