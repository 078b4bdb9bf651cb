import { afterEach, beforeEach, expect, vi } from "vitest";
import { clock } from "../../src/services/http/clock.js";
import { scratchFolder, serve } from "../harness/index.js";

const servers = [];
// Lanes outlive a test, so fake time never goes back.
let now = Date.UTC(2001, 0, 1);

/** Gives each test of the file a fake clock, an empty cache and no key, and fails it if a stand-in objected. */
export function useStandIns() {
  beforeEach(() => {
    now += 86_400_000;
    vi.spyOn(clock, "now").mockImplementation(() => now);
    vi.spyOn(clock, "sleep").mockImplementation(async (milliseconds) => void (now += milliseconds));
    vi.stubEnv("GEONOTE_CACHE_DIR", scratchFolder());
    vi.stubEnv("ORS_API_KEY", "");
  });
  afterEach(async () => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
    const ended = servers.splice(0);
    await Promise.all(ended.map((server) => server.close()));
    expect(ended.flatMap((server) => server.objections)).toEqual([]);
  });
}

export const reply = (status, body, headers = {}) => ({ status, body, headers });
export const ERROR_PAGE = "<!DOCTYPE html><html><body><h1>Something went wrong</h1></body></html>";

/** Throws, as a stand-in does at a request that the real service would not take. */
export function demand(condition, rule) {
  if (!condition) throw new Error(rule);
}

export function onlyKnown(names, known) {
  for (const name of names) demand(known.includes(name), `unknown parameter ${name}`);
}

/**
 * A service on loopback, under `prefix`. `answer` gives a `reply`. While `mishaps` has entries, the next request
 * gets the first: a reply, a function of the raw response, or `null` to be answered as usual.
 */
export async function standIn(prefix, answer) {
  const state = { requests: [], mishaps: [], objections: [] };
  const server = await serve(async (incoming, response) => {
    const url = new URL(incoming.url, "http://127.0.0.1");
    const body = Buffer.concat(await incoming.toArray());
    const { method, headers } = incoming;
    const request = {
      method,
      headers,
      body,
      path: url.pathname.slice(prefix.length),
      query: url.searchParams,
      at: clock.now(),
    };
    state.requests.push(request);
    const mishap = state.mishaps.shift();
    if (typeof mishap === "function") return mishap(response);
    let outcome;
    try {
      demand(url.pathname.startsWith(`${prefix}/`), "the base URL's path was dropped");
      outcome = mishap ?? (await answer(request, state));
    } catch (error) {
      state.objections.push(`${method} ${incoming.url}: ${error.message}`);
      outcome = reply(400, { message: error.message });
    }
    const isText = typeof outcome.body === "string";
    response.writeHead(outcome.status, {
      "content-type": isText ? "text/plain" : "application/json",
      ...outcome.headers,
    });
    response.end(isText ? outcome.body : JSON.stringify(outcome.body));
  });
  servers.push(Object.assign(state, server, { base_url: server.url + prefix }));
  return state;
}

/** Milliseconds of fake time from each request to the next. */
export const gaps = ({ requests }) => requests.slice(1).map(({ at }, i) => at - requests[i].at);
