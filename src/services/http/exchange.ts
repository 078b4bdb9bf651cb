import { messageOf } from "../../support/errors.js";
import type { ServiceRequest } from "../provider.js";
import { RequestFault } from "./faults.js";

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
}

export interface ExchangeLimits {
  readonly userAgent: string;
  readonly timeoutSeconds: number;
  readonly maxReplyBytes: number;
  readonly signal: AbortSignal | undefined;
}

/** One request and the whole of its reply, within the limits. */
export async function exchange(
  address: string,
  request: ServiceRequest,
  limits: ExchangeLimits,
): Promise<Reply> {
  const url = new URL(address);
  for (const [name, value] of Object.entries(request.query ?? {}))
    for (const item of [value ?? []].flat()) url.searchParams.append(name, String(item));
  const headers = new Headers({ "user-agent": limits.userAgent, ...request.headers });
  if (request.json !== undefined) headers.set("content-type", "application/json");
  const body = request.form ? formOf(request.form) : JSON.stringify(request.json);

  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, Math.min(2 ** 31 - 1, limits.timeoutSeconds * 1000));
  limits.signal?.addEventListener("abort", abort);
  try {
    // A redirect is not followed, since it would take the key and the addresses to a server that nobody chose.
    const response = await fetch(url, {
      method: body ? "POST" : "GET",
      headers,
      body,
      redirect: "manual",
      signal: stop.signal,
    });
    return {
      status: response.status,
      headers: response.headers,
      text: await textOf(response, limits.maxReplyBytes),
    };
  } catch (error) {
    limits.signal?.throwIfAborted();
    if (error instanceof RequestFault) throw error;
    if (stop.signal.aborted)
      throw new RequestFault("outage", `no complete reply came within ${limits.timeoutSeconds} s`);
    const cause = (error as Error).cause as NodeJS.ErrnoException | undefined;
    throw new RequestFault(
      "outage",
      `the connection failed (${cause?.message || cause?.code || messageOf(error)})`,
    );
  } finally {
    clearTimeout(timer);
    limits.signal?.removeEventListener("abort", abort);
  }
}

function formOf(fields: NonNullable<ServiceRequest["form"]>): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (typeof value === "string") form.set(name, value);
    else form.set(name, new Blob([value.text], { type: "text/plain" }), value.filename);
  }
  return form;
}

async function textOf(response: Response, maxBytes: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) {
      const limit = maxBytes.toLocaleString("en-US");
      throw new RequestFault(
        "refused",
        `the reply is over ${limit} bytes (raise max_reply_bytes if that is expected)`,
      );
    }
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}
