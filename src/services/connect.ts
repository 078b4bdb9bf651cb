import { describeValue, didYouMean, GeonoteError, listOf } from "../support/errors.js";
import { host } from "../support/host.js";
import type { Rules } from "../support/options.js";
import { cachePath } from "../support/paths.js";
import { Client } from "./http/client.js";
import { evenPace, type Pace } from "./http/pace.js";
import type { Provider } from "./provider.js";

/** How any service is reached. */
export interface ServiceOptions {
  /** Another server that speaks the provider's protocol, such as your own. */
  base_url?: string;
  /** The key, for a provider that needs one. Prefer the environment: what you type in a cell is saved with it. */
  api_key?: string;
  /** How you name yourself to the server, such as "rivers-course (you@example.org)". */
  user_agent?: string;
  /** Another pace than the provider's. `Infinity` suits a server of your own. */
  requests_per_minute?: number;
  /** Seconds to wait for each reply: 30 by default, and 900 for a Census batch. */
  timeout?: number;
  /** How many more times to try a request that failed in a way that may pass: 3 by default. */
  retries?: number;
  /** The largest reply to accept: 50 MB by default. */
  max_reply_bytes?: number;
  /** Where answers are kept: a folder, or `false` for nowhere. By default, in your cache folder. */
  cache?: boolean | string;
}

export const SERVICE_RULES: Rules<ServiceOptions> = {
  base_url: "string",
  api_key: "string",
  user_agent: "string",
  requests_per_minute: "number",
  timeout: "positive",
  retries: "count",
  max_reply_bytes: "positive",
  cache: "any",
};

/** What the built-in providers also say of themselves. */
export interface KnownProvider extends Provider {
  /** The environment variable that moves it to another server. */
  readonly urlVariable?: string;
  /** The environment variable that holds its key; `null` if it takes none. */
  readonly keyVariable?: string | null;
  /** For a service that counts each kind of request apart, in a sliding window. */
  readonly window?: Pace & { readonly kind: string };
  /** Whether the public server's rules forbid a faster pace. */
  readonly isRationed?: boolean;
  readonly timeout?: number;
  readonly accessAdvice?: string;
}

/** A provider's server, for one call. */
export interface Link {
  readonly call: string;
  readonly client: Client;
  /** Whether it is the provider's own public server. */
  readonly isPublic: boolean;
  readonly cacheFolder: string | null;
  /** What tells this server's answers from another's. */
  readonly identity: readonly string[];
  readonly signal: AbortSignal | undefined;
}

export function connect(call: string, provider: KnownProvider, options: ServiceOptions): Link {
  const refuse = (message: string): never => {
    throw new GeonoteError(`${call}: ${message}`);
  };
  const { name, urlVariable, keyVariable, window } = provider;
  const { cache = true, user_agent: userAgent = "geonote", requests_per_minute: perMinute } = options;
  const url = serverUrl(call, options.base_url ?? (process.env[urlVariable ?? ""] || provider.base_url));
  const isPublic = url.hostname === serverUrl(call, provider.base_url).hostname;
  const apiKey = (options.api_key ?? process.env[keyVariable ?? ""])?.trim() || undefined;
  const usual = provider.requests_per_minute ?? 60;

  if (keyVariable === null && options.api_key !== undefined) refuse(`${name} takes no api_key.`);
  if (keyVariable && isPublic && !apiKey) refuse(`${name} needs a key. ${provider.accessAdvice}`);
  if (apiKey && /[^!-~]/.test(apiKey))
    refuse("the key holds spaces or other characters that keys lack. Copy it again.");
  if (/[^ -~]/.test(userAgent)) refuse("user_agent must be one line of ASCII text.");
  if (typeof cache !== "boolean" && typeof cache !== "string")
    refuse(`cache must be true, false or a folder, but it is ${describeValue(cache)}.`);
  if (!((perMinute ?? usual) > 0)) refuse("requests_per_minute must be above 0.");
  if (provider.isRationed && isPublic && (perMinute ?? usual) > usual)
    refuse(
      `the public ${name} server allows ${usual} requests a minute. To go faster, run your own and give its base_url.`,
    );

  const baseUrl = url.href.replace(/\/+$/, "");
  const client = new Client({
    label: `${name} (${url.host})`,
    baseUrl,
    lane: `${url.host} ${window?.kind ?? ""}`,
    pace: perMinute === undefined && window ? window : evenPace(perMinute ?? usual),
    retries: options.retries ?? 3,
    apiKey,
    accessAdvice: provider.accessAdvice ?? "Check its terms of use, and your key if it needs one.",
    userAgent,
    timeoutSeconds: options.timeout ?? provider.timeout ?? 30,
    maxReplyBytes: options.max_reply_bytes ?? 50e6,
    signal: host.signal,
  });
  const cacheFolder = cache === true ? cachePath("services") : cache || null;
  return { call, client, isPublic, cacheFolder, identity: [name, baseUrl], signal: host.signal };
}

/** The message does not repeat the address, which may hold a secret. */
function serverUrl(call: string, text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash))
    return url;
  throw new GeonoteError(
    `${call}: base_url must be an address such as "http://localhost:8080/ors", with no password or query.`,
  );
}

/** The built-in provider of that name, or the user's own once it is checked. */
export function chooseProvider<T>(call: string, choice: unknown, known: Record<string, T>): T {
  const names = Object.keys(known);
  if (typeof choice === "string" && names.includes(choice.toLowerCase())) return known[choice.toLowerCase()];
  const own = choice as Provider | null;
  if (typeof own?.name === "string" && typeof own.base_url === "string") return choice as T;
  throw new GeonoteError(
    `${call}: provider must be one of ${listOf(names)}, or an object with a name and a base_url, but it is ` +
      `${describeValue(choice)}.${typeof choice === "string" ? didYouMean(choice, names) : ""}`,
  );
}
