import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { geocode, Point, points_from_xy, route } from "geonote";
import { describe, expect, test, vi } from "vitest";
import { clock } from "../../src/services/http/clock.js";
import { setHost } from "../../src/support/host.js";
import { scratchFolder, warningsOf } from "../harness/index.js";
import { photonServer } from "./geocoders.js";
import { KEY, orsServer } from "./routers.js";
import { ERROR_PAGE, gaps, reply, standIn, useStandIns } from "./stand-in.js";

useStandIns();
const home = new Point(0, 1);
const stops = (count) =>
  points_from_xy(
    Array.from({ length: count }, (_, i) => i + 1),
    new Array(count).fill(1),
    { crs: 4326 },
  );
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".jsonl"))
    .map((name) => join(folder, name));

async function attempt(server, count, options = {}) {
  let trips;
  const warnings = await warningsOf(async () => {
    trips = await route(home, stops(count), { base_url: server.base_url, api_key: KEY, ...options });
  });
  return { statuses: trips.get("status").to_list(), warnings };
}

const drop = (response) => response.destroy();
const dropMidway = (response) =>
  response.writeHead(200, { "content-length": 999 }).write("{", () => response.destroy());
const stall = (response) => response.writeHead(200).write("{");

describe("a bad connection", () => {
  test.each([
    ["status 500", reply(500, { error: { code: 2099, message: "Unknown internal error" } })],
    ["status 503 with a page", reply(503, ERROR_PAGE)],
    ["a page with status 200", reply(200, ERROR_PAGE)],
    ["half a reply", reply(200, '{"features":[')],
    ["a dropped connection", drop],
    ["a connection dropped midway", dropMidway],
  ])("%s is tried again, after longer and longer waits", async (_, mishap) => {
    const server = await orsServer();
    server.mishaps.push(mishap, mishap, mishap);
    expect(await attempt(server, 1)).toEqual({ statuses: ["ok"], warnings: [] });
    expect(gaps(server)).toEqual([1000, 2000, 4000]);
  });

  test("a stall ends at the time-out", async () => {
    const server = await orsServer();
    server.mishaps.push(null, stall);
    const { statuses, warnings } = await attempt(server, 3, { timeout: 2, retries: 0 });
    expect(statuses).toEqual(["ok", "failed", "ok"]);
    expect(warnings).toEqual([expect.stringMatching(/no complete reply came within 2 s/)]);
  });

  test("a row that keeps failing loses no other, and is the only one asked for again", async () => {
    const server = await orsServer();
    server.mishaps.push(null, ...new Array(4).fill(reply(500, ERROR_PAGE)), reply(200, { features: [{}] }));
    const { statuses, warnings } = await attempt(server, 4);
    expect(statuses).toEqual(["ok", "failed", "failed", "ok"]);
    expect(warnings).toEqual([
      expect.stringMatching(/2 rows of 4 \(at positions 1, 2\).*status 500.*Run it again/),
    ]);
    server.requests.length = 0;
    expect((await attempt(server, 4)).statuses).toEqual(["ok", "ok", "ok", "ok"]);
    expect(server.requests).toHaveLength(2);
  });

  test("a request that the server rejects is not repeated, and its reason is passed on", async () => {
    const server = await orsServer();
    const { statuses, warnings } = await attempt(server, 61);
    expect(statuses.slice(-2)).toEqual(["ok", "rejected"]);
    expect(warnings[0]).toMatch(/must not be longer than 6000000/);
    expect(server.requests).toHaveLength(61);
  });

  test("a server that goes away ends the call after three rows", async () => {
    const server = await orsServer();
    server.mishaps.push(null, ...new Array(50).fill(drop));
    const { statuses, warnings } = await attempt(server, 6, { retries: 1 });
    expect(statuses).toEqual(["ok", "failed", "failed", "failed", "not_sent", "not_sent"]);
    expect(warnings[0]).toMatch(/is not answering/);
    await expect(attempt(server, 1, { cache: false })).rejects.toThrow(
      /not answering.*Check your connection/,
    );
  });

  test("an endless reply is cut off", async () => {
    const server = await orsServer();
    server.mishaps.push((response) => response.writeHead(200).write(" ".repeat(100_000)));
    const { statuses, warnings } = await attempt(server, 2, { max_reply_bytes: 50_000 });
    expect(statuses).toEqual(["rejected", "ok"]);
    expect(warnings[0]).toMatch(/over 50,000 bytes/);
  });

  test("an interrupt stops a request at once, and earlier answers are kept", async () => {
    const server = await orsServer();
    const interrupt = new AbortController();
    server.mishaps.push(null, () => interrupt.abort(new Error("Interrupted")));
    const restore = setHost({ signal: interrupt.signal });
    await expect(
      route(home, stops(5), { base_url: server.base_url, api_key: KEY, timeout: 1e6 }).finally(restore),
    ).rejects.toThrow("Interrupted");
    expect(server.requests).toHaveLength(2);
    await attempt(server, 5);
    expect(server.requests).toHaveLength(6);
  });

  test("an interrupt also stops a wait", async () => {
    vi.mocked(clock.sleep).mockRestore();
    await expect(clock.sleep(1e9, AbortSignal.abort(new Error("Interrupted")))).rejects.toThrow(
      "Interrupted",
    );
  });
});

describe("limits", () => {
  test.each([
    ["seconds", () => ({ "retry-after": "17" }), 17_000],
    ["a date", () => ({ "retry-after": new Date(clock.now() + 30_000).toUTCString() }), 30_000],
    ["nothing", () => ({}), 60_500],
  ])("after a 429 whose Retry-After is %s, it waits", async (_, headers, wait) => {
    const server = await orsServer();
    server.mishaps.push(reply(429, { message: "Too Many Requests" }, headers()));
    expect((await attempt(server, 1)).statuses).toEqual(["ok"]);
    expectWithinSecond(gaps(server)[0], wait);
  });
  const expectWithinSecond = (gap, wait) => expect([gap <= wait, gap > wait - 1000]).toEqual([true, true]);

  test("a Retry-After of hours ends the call", async () => {
    const server = await orsServer();
    server.mishaps.push(null, reply(429, {}, { "retry-after": "7200" }));
    const { statuses, warnings } = await attempt(server, 3);
    expect(statuses).toEqual(["ok", "not_sent", "not_sent"]);
    expect(warnings[0]).toMatch(/pause of 120 minutes/);
  });

  test("a spent quota keeps the rows so far, and resuming repeats no request", async () => {
    const server = Object.assign(await orsServer(), { quota: 2 });
    const { statuses, warnings } = await attempt(server, 5);
    expect(statuses).toEqual(["ok", "ok", "not_sent", "not_sent", "not_sent"]);
    expect(warnings).toEqual([expect.stringMatching(/quota .* is used up.*renews at 2040-01-02 03:04 UTC/)]);
    expect((await attempt(server, 5)).warnings[0]).toMatch(/quota/);
    Object.assign(server, { quota: 3, requests: [] });
    expect(await attempt(server, 5)).toEqual({ statuses: new Array(5).fill("ok"), warnings: [] });
    expect(server.requests).toHaveLength(3);
  });

  test("a bad key stops at the first request, and says so", async () => {
    const server = await orsServer();
    await expect(attempt(server, 5, { api_key: "wrong" })).rejects.toThrow(/refused access.*ORS_API_KEY/);
    expect(server.requests).toHaveLength(1);
  });

  test("a server of your own can be asked at any pace", async () => {
    const server = await photonServer();
    await geocode(["a", "b", "c"], { base_url: `${server.base_url}/`, requests_per_minute: Infinity });
    expect(gaps(server)).toEqual([0, 0]);
  });
});

describe("keys and the cache", () => {
  test("a key from the environment is sent, and shows nowhere", async () => {
    const server = await orsServer();
    vi.stubEnv("ORS_API_KEY", `${KEY}\n`);
    const cache = scratchFolder();
    const echo = { error: `Bad key ${KEY} in ?api_key=${encodeURIComponent(KEY)}` };
    server.mishaps.push(null, reply(400, echo), reply(401, echo));
    const { statuses, warnings } = await attempt(server, 2, { api_key: undefined, cache });
    const error = await attempt(server, 1, { cache: false }).catch((thrown) => thrown);
    const pasted = await attempt(server, 1, { api_key: `${KEY} x` }).catch((thrown) => thrown);
    const inUrl = await attempt(server, 1, { base_url: `${server.base_url}?key=${KEY}` }).catch(
      (thrown) => thrown,
    );
    expect(statuses).toEqual(["ok", "rejected"]);
    expect(error.message).toContain("Bad key [key] in ?api_key=[key]");
    expect(filesIn(cache)).toHaveLength(1);
    expect(inspect([warnings, error, pasted, inUrl, readFileSync(filesIn(cache)[0], "utf8")])).not.toContain(
      "secret",
    );
  });

  test("a redirect is not followed", async () => {
    const [server, other] = [await orsServer(), await standIn("", () => reply(200, {}))];
    server.mishaps.push(reply(307, "", { location: other.url }));
    await expect(attempt(server, 1)).rejects.toThrow(/redirects.*base_url/);
    expect(other.requests).toEqual([]);
  });

  test("answers are kept apart by server and profile, and a torn line costs nothing else", async () => {
    const [server, other] = [await orsServer(), await orsServer()];
    const cache = scratchFolder();
    await attempt(server, 2, { cache });
    for (const file of filesIn(cache)) appendFileSync(file, '\n["0123",{"sta');
    await attempt(server, 2, { cache });
    expect(server.requests).toHaveLength(2);
    await attempt(server, 2, { cache, profile: "foot-walking" });
    await attempt(other, 2, { cache });
    await attempt(other, 2, { cache: false });
    expect([server.requests.length, other.requests.length]).toEqual([4, 4]);
  });
});
