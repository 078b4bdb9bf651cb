import { GeonoteError, messageOf, quote } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { Progress } from "../../support/progress.js";
import { type ByteSource, checkRange, damaged } from "./byte-source.js";
import { stemOf } from "./names.js";
import { withSiblings } from "./siblings.js";
import { spool } from "./spool.js";

const HEAD_BYTES = 2 ** 16;

/** Opens a URL. A server that answers range requests is read in pieces; any other is downloaded once. */
export async function openUrl(url: URL): Promise<ByteSource> {
  const response = await request(url, 0, HEAD_BYTES);
  if (!hasContent(response)) throw await refusal(url, response);
  return withSiblings(await sourceOf(url, response), (extension) => openSibling(url, extension));
}

async function openSibling(url: URL, extension: string): Promise<ByteSource | null> {
  for (const spelling of [extension.toLowerCase(), extension.toUpperCase()]) {
    const other = new URL(url);
    other.pathname = stemOf(url.pathname) + spelling;
    const response = await request(other, 0, HEAD_BYTES);
    // Some sites answer every unknown address with a page.
    const isPage = response.headers.get("content-type")?.includes("text/html");
    if (hasContent(response) && !isPage) return sourceOf(other, response);
    // Object stores say 403 for a key that does not exist.
    if (!response.ok && ![403, 404, 410].includes(response.status)) throw await refusal(other, response);
    await response.body?.cancel();
  }
  return null;
}

/** An empty file has no range to give, which is status 416. */
function hasContent(response: Response): boolean {
  return response.ok || response.status === 416;
}

/** The URL without its password and query, which may hold a key. */
function labelOf(url: URL): string {
  return quote(url.origin + url.pathname + (url.search ? "?…" : ""), 300);
}

function fileNameOf(url: URL): string {
  const name = url.pathname.split("/").pop() as string;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

async function request(url: URL, start = 0, end?: number): Promise<Response> {
  const headers = new Headers({ "user-agent": "geonote" });
  if (end !== undefined) headers.set("range", `bytes=${start}-${end - 1}`);
  const target = new URL(url);
  if (url.username) {
    const credentials = decodeURIComponent(`${url.username}:${url.password}`);
    headers.set("authorization", `Basic ${Buffer.from(credentials).toString("base64")}`);
    target.username = target.password = "";
  }
  try {
    return await fetch(target, { headers, signal: host.signal });
  } catch (error) {
    throw unreachable(url, error);
  }
}

function unreachable(url: URL, error: unknown): GeonoteError {
  host.signal?.throwIfAborted();
  const reason = messageOf((error as Error).cause ?? error) || "no connection";
  return new GeonoteError(
    `Cannot download ${labelOf(url)} (${reason}). Check the address and your connection.`,
    {
      cause: error,
    },
  );
}

async function refusal(url: URL, { status, statusText, body }: Response): Promise<GeonoteError> {
  await body?.cancel();
  const advice =
    status === 401 || status === 403
      ? "It needs a login or a key: download the file in a browser, then read that"
      : status === 429 || status >= 500
        ? "Try again later"
        : "Check the address";
  return new GeonoteError(
    `Cannot download ${labelOf(url)}: the server answered ${`${status} ${statusText}`.trim()}. ${advice}.`,
  );
}

async function* bodyOf(url: URL, response: Response): AsyncGenerator<Uint8Array> {
  if (response.status === 416) return await response.body?.cancel();
  const length = response.headers.has("content-encoding")
    ? 0
    : Number(response.headers.get("content-length"));
  const progress = new Progress(`Downloading ${fileNameOf(url)}`, length || null);
  try {
    for await (const chunk of response.body ?? []) {
      progress.advance(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw unreachable(url, error);
  } finally {
    progress.finish();
  }
}

function rangeOf(response: Response): { start: number; size: number } | null {
  const match = /^bytes (\d+)-\d+\/(\d+)$/.exec(response.headers.get("content-range") ?? "");
  const isPlain = (response.headers.get("content-encoding") ?? "identity") === "identity";
  return response.status === 206 && match && isPlain
    ? { start: Number(match[1]), size: Number(match[2]) }
    : null;
}

async function sourceOf(url: URL, first: Response): Promise<ByteSource> {
  const download = (response: Response): Promise<ByteSource> =>
    spool(bodyOf(url, response), labelOf(url), fileNameOf(url));
  if (first.status !== 206) return download(first);
  const size = rangeOf(first)?.size;
  if (size === undefined) {
    await first.body?.cancel();
    const whole = await request(url);
    if (whole.status !== 200) throw await refusal(url, whole);
    return download(whole);
  }
  const head = await download(first);
  const source: ByteSource = {
    ...head,
    size,
    async slice(start, end) {
      checkRange(source, start, end);
      if (end <= head.size) return head.slice(start, end);
      if (start === end) return new Uint8Array();
      const response = await request(url, start, end);
      if (!response.ok) throw await refusal(url, response);
      const range = rangeOf(response);
      if (
        range?.start !== start ||
        range.size !== size ||
        response.headers.get("etag") !== first.headers.get("etag")
      ) {
        await response.body?.cancel();
        throw new GeonoteError(
          `${source.label} changed on the server while it was being read. Read it again.`,
        );
      }
      const chunks: Uint8Array[] = [];
      for await (const chunk of bodyOf(url, response)) chunks.push(chunk);
      const bytes = Buffer.concat(chunks);
      if (bytes.length === 0 || bytes.length > end - start)
        throw damaged(source, "the server sent the wrong bytes");
      // A server may send less than was asked for.
      return bytes.length === end - start
        ? bytes
        : Buffer.concat([bytes, await source.slice(start + bytes.length, end)]);
    },
  };
  return source;
}
