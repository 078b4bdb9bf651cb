import type { Value } from "../../table/columns/index.js";
import type { ServiceClient, ServiceRequest } from "../provider.js";
import { clock } from "./clock.js";
import { exchange, type ExchangeLimits, type Reply } from "./exchange.js";
import { Halt, RequestFault } from "./faults.js";
import { holdLane, type Pace, paced } from "./pace.js";

/** A longer Retry-After is a quota, not a pause. */
const LONGEST_WAIT_MS = 120_000;
const LONGEST_BACKOFF_MS = 30_000;

export interface Connection extends ExchangeLimits {
  /** The provider and its host, for messages. */
  readonly label: string;
  readonly baseUrl: string;
  /** Requests in one lane share a pace. */
  readonly lane: string;
  readonly pace: Pace;
  readonly retries: number;
  readonly apiKey: string | undefined;
  /** What to do about a 401 or a 403. */
  readonly accessAdvice: string;
}

/** The one way in which services are reached. */
export class Client implements ServiceClient {
  // Private, so that printing a client shows no key.
  readonly #connection: Connection;
  #hasSucceeded = false;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get api_key(): string | undefined {
    return this.#connection.apiKey;
  }

  get label(): string {
    return this.#connection.label;
  }

  json(path: string, request: ServiceRequest = {}): Promise<Value> {
    return this.#send(path, request, (text) => {
      const body = parsed(text);
      if (body === undefined) throw new RequestFault("broken", "the reply is not JSON");
      return body;
    });
  }

  text(path: string, request: ServiceRequest = {}): Promise<string> {
    return this.#send(path, request, (text) => text);
  }

  /** The text without the key, which servers and libraries sometimes repeat. */
  redact(text: string): string {
    const key = this.api_key;
    const forms = key
      ? [key, encodeURIComponent(key), new URLSearchParams({ "": key }).toString().slice(1)]
      : [];
    return forms.reduce((clean, form) => clean.replaceAll(form, "[key]"), text);
  }

  async #send<T>(path: string, request: ServiceRequest, read: (text: string) => T): Promise<T> {
    const { baseUrl, lane, pace, retries, signal } = this.#connection;
    const address = baseUrl + (path === "" || path.startsWith("/") ? path : `/${path}`);
    for (let attempt = 0; ; attempt++) {
      try {
        return await paced(lane, pace, signal, async () => {
          const result = read(this.#checked(await exchange(address, request, this.#connection)));
          this.#hasSucceeded = true;
          return result;
        });
      } catch (error) {
        if (!(error instanceof RequestFault) || error.kind === "refused" || attempt >= retries) throw error;
        await clock.sleep(Math.min(LONGEST_BACKOFF_MS, 1000 * 2 ** attempt), signal);
      }
    }
  }

  #checked(reply: Reply): string {
    const { status, headers } = reply;
    const text = this.redact(reply.text);
    const isPage = /^\s*<(!doctype|html|head|body)/i.test(text);
    if (status < 300 && isPage) throw new RequestFault("broken", "the reply is a web page, not data");
    if (status < 300) return reply.text;

    const { label, lane, pace, accessAdvice } = this.#connection;
    const body = parsed(text);
    const said = [body?.error?.message, body?.error, body?.message, body?.code].find(
      (part) => typeof part === "string",
    );
    const answer = `status ${status}${said ? `: ${JSON.stringify(said.slice(0, 300))}` : ""}`;
    if (status < 400)
      throw new Halt(`${label} redirects elsewhere (${answer}). Give its new address as base_url.`, true);
    if (status === 403 && this.#isOutOfQuota(headers, said)) {
      const reset = new Date(Number(headers.get("x-ratelimit-reset")) * 1000);
      const when =
        reset.getTime() > clock.now()
          ? ` It renews at ${reset.toISOString().slice(0, 16).replace("T", " ")} UTC.`
          : "";
      throw new Halt(`the quota at ${label} is used up (${answer}).${when}`, true);
    }
    if (status === 401 || status === 403)
      throw new Halt(`${label} refused access (${answer}). ${accessAdvice}`, this.#hasSucceeded);

    const wait = retryAfter(headers) ?? (status === 429 ? Math.max(pace.milliseconds, 5000) : 0);
    if (wait > LONGEST_WAIT_MS)
      throw new Halt(`${label} asks for a pause of ${Math.ceil(wait / 60_000)} minutes (${answer}).`, true);
    if (wait > 0) holdLane(lane, wait);
    const isBusy = [408, 429, 502, 503, 504].includes(status);
    throw new RequestFault(
      isBusy ? "outage" : status >= 500 && status !== 501 ? "broken" : "refused",
      answer,
      body,
    );
  }

  /** A bad key and a spent quota share a status. A key that has just worked is not bad. */
  #isOutOfQuota(headers: Headers, said: string | undefined): boolean {
    if (headers.get("x-ratelimit-remaining") === "0" || /quota|rate.?limit/i.test(said ?? "")) return true;
    return this.#hasSucceeded && this.api_key !== undefined;
  }
}

function parsed(text: string): Value {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The header is a number of seconds or a date. */
function retryAfter(headers: Headers): number | undefined {
  const value = headers.get("retry-after");
  if (!value) return undefined;
  const wait = /^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - clock.now();
  return Number.isNaN(wait) ? undefined : wait;
}
