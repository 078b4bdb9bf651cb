import {
  box,
  DataFrame,
  geocode,
  GeoSeries,
  Point,
  points_from_xy,
  read_census_results,
  reverse_geocode,
} from "geonote";
import { describe, expect, test, vi } from "vitest";
import { expectClose, warningsOf } from "../harness/index.js";
import { censusServer, GAZETTEER, nominatimServer, photonServer } from "./geocoders.js";
import { ERROR_PAGE, gaps, reply, standIn, useStandIns } from "./stand-in.js";

useStandIns();
const [BERLIN, ...AWKWARD] = GAZETTEER.keys();
const user_agent = "geonote-tests";
const list = (frame, name) => frame.get(name).to_list();
const positions = (frame) => frame.geometry.to_list().map((point) => point && [point.x, point.y]);

describe.each([
  ["photon", photonServer, "Stadium, 3 Olympischer Platz, Berlin"],
  ["nominatim", nominatimServer, BERLIN],
])("%s", (provider, start, berlin) => {
  test("gives one row for each address, in order, whatever characters it holds", async () => {
    const { base_url, requests } = await start();
    const places = new DataFrame({
      id: [..."abcdefgh"],
      place: [...AWKWARD, "Atlantis", null, " ", BERLIN, BERLIN],
    });
    const found = await geocode(places.set_index("id").get("place"), { provider, base_url, user_agent });
    expect(found.columns).toEqual(["geometry", "address", "status"]);
    expect(list(found, "status")).toEqual(["ok", "ok", "ok", "no_match", "no_input", "no_input", "ok", "ok"]);
    expect(list(found, "address")).toEqual([...AWKWARD, null, null, null, berlin, berlin]);
    expect(positions(found)).toEqual(list(places, "place").map((name) => GAZETTEER.get(name) ?? null));
    expect(found.loc("g", "address")).toBe(berlin);
    expect(found.crs.to_epsg()).toBe(4326);
    expect(requests).toHaveLength(5);
  });

  test("finds the address of points in any CRS", async () => {
    const { base_url } = await start();
    const points = new GeoSeries([new Point(13.24, 52.515), null, new Point(14, 53)], { crs: 4326 }).to_crs(
      25833,
    );
    const found = await reverse_geocode(points, { provider, base_url, user_agent });
    expect(list(found, "address")).toEqual([berlin, null, null]);
    expect(list(found, "status")).toEqual(["ok", "no_input", "no_match"]);
    expect(positions(found)[0]).toEqual(GAZETTEER.get(BERLIN));
  });

  test("narrows a search in the service's own words, at one request a second", async () => {
    const server = await start();
    const options = {
      provider,
      base_url: server.base_url,
      user_agent,
      countries: ["de", "PL"],
      bbox: [13, 52, 14, 53],
    };
    await Promise.all([geocode([BERLIN, "a"], { ...options, language: "de" }), geocode("b", options)]);
    const sent = decodeURIComponent(server.requests[0].query.toString());
    expect(sent).toContain(
      provider === "photon"
        ? "lang=de&countrycode=DE&countrycode=PL&bbox=13,52,14,53"
        : "accept-language=de&countrycodes=de,pl&viewbox=13,52,14,53&bounded=1",
    );
    expect(gaps(server)).toEqual([1000, 1000]);
  });
});

test("Photon is the default, and a setting moves it", async () => {
  const { base_url, requests } = await photonServer();
  vi.stubEnv("GEONOTE_PHOTON_URL", base_url);
  await geocode(new DataFrame({ Street: ["1 Main St"], City: ["Providence"], ZIP: [2912] }));
  expect(requests[0].query.get("q")).toBe("1 Main St, Providence, 02912");
});

test("Nominatim needs the caller's own name, and a block stops the call", async () => {
  const { base_url, requests } = await nominatimServer();
  await expect(geocode(BERLIN, { provider: "nominatim", base_url })).rejects.toThrow(/policy.*user_agent/);
  expect(requests).toHaveLength(0);
  await expect(geocode(["blocked", BERLIN], { provider: "nominatim", base_url, user_agent })).rejects.toThrow(
    /refused access.*policy/,
  );
  expect(requests).toHaveLength(1);
});

test("bad input is refused before anything is sent", async () => {
  const { base_url, requests } = await photonServer();
  await expect(geocode([BERLIN, 5], { base_url })).rejects.toThrow(/position 1 is the number 5/);
  await expect(geocode(new DataFrame({ place: ["a"] }), { base_url })).rejects.toThrow(/column "street"/);
  await expect(geocode("a", { base_url, provider: "fotón" })).rejects.toThrow(
    /provider must be one of "photon"/,
  );
  await expect(geocode("a", { base_url, geographies: true })).rejects.toThrow(
    /needs \{ provider: "census" \}/,
  );
  await expect(geocode("a", { base_url, user_agent: "a\r\nb: c" })).rejects.toThrow(/one line/);
  await expect(reverse_geocode(box(0, 0, 1, 1), { base_url })).rejects.toThrow(/is a Polygon/);
  await expect(reverse_geocode(points_from_xy([500000], [4e6]), { base_url })).rejects.toThrow(/set_crs/);
  await expect(reverse_geocode(new Point(0, 0), { base_url, provider: "census" })).rejects.toThrow(
    /cannot find the address/,
  );
  expect(requests).toHaveLength(0);
});

test("a provider of the user's own gets the pace, the cache and the checks", async () => {
  const server = await standIn("/v1", ({ query }) =>
    reply(200, query.get("text") === "far" ? [0, 200] : [8, 47]),
  );
  const provider = {
    name: "Ours",
    base_url: server.base_url,
    requests_per_minute: 6,
    async geocode(text, client) {
      const [longitude, latitude] = await client.json("/find", { query: { text } });
      return { address: text.toUpperCase(), longitude, latitude };
    },
  };
  const found = await geocode(["a", "far"], { provider });
  expect([list(found, "address"), list(found, "status")]).toEqual([
    ["A", null],
    ["ok", "failed"],
  ]);
  await geocode(["a"], { provider });
  expect(gaps(server)).toEqual([10_000]);
});

describe("the US Census geocoder", () => {
  const provider = "census";

  test("rows are joined back by id, though reordered, ragged or missing", async () => {
    const server = await censusServer();
    const options = { provider, base_url: server.base_url, geographies: true };
    const addresses = [
      '10 "Old" Main St, Apt 2, Providence, RI 02912',
      "Nowhere & Sons, Añasco, PR",
      "30 Lost Lane, Warwick, RI, 02886, USA",
      "40 Twin Rd, Newport RI",
      { street: "50 Elm St, Rear", city: "Hartford", state: "CT", zip: 6103 },
      "60 東 St 02903",
    ];
    let found;
    const warnings = await warningsOf(async () => (found = await geocode(addresses, options)));
    expect(server.rows.map((row) => row.slice(1))).toEqual([
      ["10 Old Main St Apt 2", "Providence", "RI", "02912"],
      ["Nowhere & Sons", "Añasco", "PR", ""],
      ["30 Lost Lane", "Warwick", "RI", "02886"],
      ["40 Twin Rd", "Newport", "RI", ""],
      ["50 Elm St Rear", "Hartford", "CT", "06103"],
      ["60 東 St", "", "", "02903"],
    ]);
    expect(list(found, "status")).toEqual(["ok", "no_match", "failed", "tie", "ok", "ok"]);
    expectClose(positions(found), [[-71.0001, 41], null, null, null, [-71.0005, 41], [-71.0006, 41]]);
    expect(found.iloc(4)).toMatchObject({ match_type: "Exact", state: "09", county: "001", tract: "005000" });
    expect(found.crs.to_epsg()).toBe(4269);
    expect(warnings).toEqual([
      expect.stringMatching(/1 row of 6 \(at positions 2\).*missing from the reply/),
    ]);

    await geocode(addresses, options);
    expect(server.rows.map((row) => row[1])).toEqual(["30 Lost Lane"]);
  });

  test("long lists go in batches of 10,000, and an error page is tried again", async () => {
    const { base_url, requests, mishaps } = await censusServer();
    mishaps.push(null, reply(200, ERROR_PAGE));
    const found = await geocode(
      Array.from({ length: 10_003 }, (_, i) => `${i + 1} Main St, Providence, RI`),
      { provider, base_url },
    );
    expect(requests).toHaveLength(3);
    expect(positions(found).map(([x]) => Math.round((-71 - x) * 1e5))).toEqual(
      Array.from({ length: 10_003 }, (_, i) => i + 1),
    );
  });

  const RESULTS =
    '"007","3 Park West, New York, NY, 10003","Match","Non_Exact","3 PARK W, NEW YORK, NY, 10003","-73.98658,40.738323","59653655","R","36","061","005000","1002"\n' +
    '"2","79 Peña Vista, , IL, ","No_Match"\n"1","1 Twin Rd, , MD, ","Tie"\n';

  test.each([
    ["as downloaded", Buffer.from(RESULTS)],
    ["with a mark and Windows line ends", Buffer.from(`\ufeff${RESULTS.replaceAll("\n", "\r\n")}\r\n`)],
    ["in UTF-16", Buffer.from(`\ufeff${RESULTS}`, "utf16le")],
    ["with a sep= line", Buffer.from(`sep=,\r\n${RESULTS}`)],
    ["with its codes saved as numbers", Buffer.from(RESULTS.replace('"061","005000"', "61,5000.0"))],
    ["in a Western code page", Buffer.from(RESULTS, "latin1")],
    [
      "with semicolons and padded rows",
      Buffer.from(RESULTS.replaceAll('","', '";"').replace('"Tie"', "Tie;;;;")),
    ],
  ])("a results file reads %s", async (_, bytes) => {
    const found = await read_census_results(bytes);
    expect(list(found, "id")).toEqual(["007", "2", "1"]);
    expect(list(found, "input_address")[1]).toBe("79 Peña Vista, , IL,");
    expect(list(found, "status")).toEqual(["ok", "no_match", "tie"]);
    expect(list(found, "tract")).toEqual(["005000", null, null]);
    expect(positions(found)).toEqual([[-73.98658, 40.738323], null, null]);
  });

  test("a results file in two encodings is an error, not garbled text", async () => {
    const bytes = Buffer.concat([Buffer.from(RESULTS.repeat(5)), Buffer.from(RESULTS, "latin1")]);
    await expect(read_census_results(bytes)).rejects.toThrow(/mixes UTF-8 with another encoding/);
  });

  test("a cut or foreign results file is an error, not a shorter frame", async () => {
    await expect(read_census_results(Buffer.from(RESULTS.slice(0, -8)))).rejects.toThrow(
      /1 row that cannot be read \(3\)/,
    );
    await expect(read_census_results(Buffer.from(ERROR_PAGE))).rejects.toThrow(/not a results file/);
  });
});
