import { demand, ERROR_PAGE, onlyKnown, reply, standIn } from "./stand-in.js";

/** The places that the stand-ins know. */
export const GAZETTEER = new Map([
  ["Olympischer Platz 3, Berlin", [13.23951, 52.51468]],
  ['O\'Neill & Sons, "The Yard", Dublin #4?a=b', [-6.26, 53.35]],
  ["東京都千代田区丸の内1丁目", [139.7671, 35.6812]],
  ["شارع التحرير، القاهرة", [31.2357, 30.0444]],
]);

function nearby(query) {
  const [lon, lat] = ["lon", "lat"].map((name) => Number(query.get(name) ?? NaN));
  demand(Math.abs(lon) <= 180 && Math.abs(lat) <= 90, "lon and lat are required, in degrees");
  return [...GAZETTEER].find(([, [x, y]]) => Math.hypot(x - lon, y - lat) < 0.01);
}

const sought = (query) => [...GAZETTEER].find(([name]) => name === query.get("q"));

export const photonServer = () =>
  standIn("", ({ method, path, query }) => {
    demand(method === "GET" && ["/api", "/reverse"].includes(path), "no such endpoint");
    const own =
      path === "/api" ? ["q", "lat", "lon", "zoom", "bbox", "countrycode"] : ["lat", "lon", "radius"];
    onlyKnown(query.keys(), [...own, "limit", "lang", "layer", "dedupe"]);
    demand(path === "/reverse" || query.get("q"), "q is required");
    if (!["de", "en", "fr", null].includes(query.get("lang")))
      return reply(400, { message: "Language is not supported." });
    const found = path === "/api" ? sought(query) : nearby(query);
    const features = (found ? [found] : []).map(([name, coordinates]) => ({
      type: "Feature",
      geometry: { type: "Point", coordinates },
      properties: name.startsWith("Olymp")
        ? { name: "Stadium", street: "Olympischer Platz", housenumber: "3", city: "Berlin", state: "Berlin" }
        : { name },
    }));
    return reply(200, { type: "FeatureCollection", features });
  });

export const nominatimServer = () =>
  standIn("", ({ method, path, query, headers, at }, { requests }) => {
    demand(method === "GET" && ["/search", "/reverse"].includes(path), "no such endpoint");
    demand(query.get("format") === "jsonv2", "format=jsonv2 is required");
    demand(!/^(node|undici|geonote|)$/.test(headers["user-agent"] ?? ""), "a stock User-Agent is not enough");
    demand(at - (requests.at(-2)?.at ?? -Infinity) >= 1000, "more than one request a second");
    const own =
      path === "/search" ? ["q", "limit", "countrycodes", "viewbox", "bounded"] : ["lat", "lon", "zoom"];
    onlyKnown(query.keys(), [...own, "format", "accept-language", "addressdetails"]);
    if (query.get("q") === "blocked") return reply(403, ERROR_PAGE);
    const found = path === "/search" ? sought(query) : nearby(query);
    const place = found && { display_name: found[0], lon: String(found[1][0]), lat: String(found[1][1]) };
    return reply(
      200,
      path === "/search" ? (place ? [place] : []) : (place ?? { error: "Unable to geocode" }),
    );
  });

/** House number n is at (-71 - n / 100,000, 41). Rows come back reversed, and "Lost Lane" does not come back. */
export const censusServer = () =>
  standIn("/geocoder", async ({ method, path, headers, body }, state) => {
    const kind = /^\/(locations|geographies)\/addressbatch$/.exec(path)?.[1];
    demand(method === "POST" && kind, "no such endpoint");
    const form = await new Response(body, {
      headers: { "content-type": headers["content-type"] },
    }).formData();
    demand(form.get("benchmark") === "Public_AR_Current", "benchmark is required");
    demand(
      form.get("vintage") === (kind === "geographies" ? "Current_Current" : null),
      "vintage goes with geographies",
    );
    demand(
      form.get("addressFile")?.name?.endsWith(".csv") && body.length < 5e6,
      "addressFile must be a file under 5 MB",
    );
    const rows = (await form.get("addressFile").text())
      .trimEnd()
      .split("\n")
      .map((line) => line.split(","));
    demand(rows.length <= 10_000, "at most 10,000 rows");
    demand(
      rows.every((row) => row.length === 5 && !row.join().includes('"')),
      "five plain fields a row",
    );
    demand(new Set(rows.map(([id]) => id)).size === rows.length, "ids must differ");
    state.rows = rows;
    const lines = rows.flatMap(([id, ...parts]) => {
      const [input, number] = [parts.join(", "), parseInt(parts[0])];
      if (input.includes("Lost Lane")) return [];
      if (!number || input.includes("Twin")) return [[id, input, number ? "Tie" : "No_Match"]];
      const areas = kind === "geographies" ? ["09", "001", "005000", "1002"] : [];
      return [
        [
          id,
          input,
          "Match",
          "Exact",
          input.toUpperCase(),
          `${-71 - number / 1e5},41`,
          "59653655",
          "R",
          ...areas,
        ],
      ];
    });
    return reply(
      200,
      lines
        .reverse()
        .map((fields) => `"${fields.join('","')}"\n`)
        .join(""),
    );
  });
