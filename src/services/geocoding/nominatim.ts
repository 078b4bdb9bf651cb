import { GeonoteError } from "../../support/errors.js";
import type { Value } from "../../table/columns/index.js";
import type { KnownProvider, Link, ServiceOptions } from "../connect.js";
import { malformed } from "../http/faults.js";
import type { Geocoder, Place } from "../provider.js";

const POLICY = "https://operations.osmfoundation.org/policies/nominatim/";

export const nominatim: Geocoder & KnownProvider = {
  name: "Nominatim",
  base_url: "https://nominatim.openstreetmap.org",
  urlVariable: "GEONOTE_NOMINATIM_URL",
  keyVariable: null,
  isRationed: true,
  accessAdvice: `It blocks clients that break its policy: see ${POLICY}`,

  async geocode(address, client, { language, countries, bbox }) {
    const reply = await client.json("/search", {
      query: {
        q: address,
        format: "jsonv2",
        limit: 1,
        "accept-language": language,
        countrycodes: countries?.join().toLowerCase(),
        viewbox: bbox?.join(),
        bounded: bbox && 1,
      },
    });
    if (!Array.isArray(reply)) throw malformed();
    return reply.length === 0 ? null : placeOf(reply[0]);
  },

  async reverse([lon, lat], client, { language }) {
    const reply = await client.json("/reverse", {
      query: { lat, lon, format: "jsonv2", "accept-language": language },
    });
    return typeof reply?.error === "string" ? null : placeOf(reply);
  },
};

function placeOf(found: Value): Place {
  return {
    address: found?.display_name ?? null,
    longitude: parseFloat(found?.lon),
    latitude: parseFloat(found?.lat),
  };
}

/** The parts of Nominatim's policy that a program can check. */
export function requirePolicy({ call, isPublic, cacheFolder }: Link, { user_agent }: ServiceOptions): void {
  if (!user_agent?.trim() || /^(geonote|node|undici|mozilla\/.*)$/i.test(user_agent.trim())) {
    throw new GeonoteError(
      `${call}: Nominatim is used under your own name and responsibility. Read its policy (${POLICY}): at most ` +
        "one request a second, no bulk or systematic queries, no personal data. Then name your project, as in " +
        '{ user_agent: "rivers-course (you@example.org)" }.',
    );
  }
  if (isPublic && cacheFolder === null)
    throw new GeonoteError(`${call}: Nominatim's policy requires a cache. Drop cache: false.`);
}
