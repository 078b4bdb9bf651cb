import { mkdtempSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect } from "vitest";
import { setHost } from "../../src/support/host.js";

export { needs, shared } from "./needs.js";
export { python } from "./python.js";

/** A new empty folder, removed when the test file ends. */
export function scratchFolder() {
  return mkdtempSync(join(process.env.GEONOTE_TEST_SCRATCH, "t-"));
}

/** The warnings that `action` gives. Await it if `action` is asynchronous. */
export function warningsOf(action) {
  const warnings = [];
  const restore = setHost({ warn: (message) => warnings.push(message) });
  let outcome;
  try {
    outcome = action();
  } finally {
    if (!(outcome instanceof Promise)) restore();
  }
  return outcome instanceof Promise ? outcome.finally(restore).then(() => warnings) : warnings;
}

/** Expects numbers, or nested arrays of them, to agree within a relative tolerance. */
export function expectClose(actual, expected, relative = 1e-9, absolute = 0) {
  if (typeof expected === "number" && Number.isFinite(expected)) {
    expect(actual).toBeTypeOf("number");
    const tolerance = Math.max(Math.abs(expected) * relative, absolute);
    expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
  } else if (Array.isArray(expected)) {
    const items = [...actual];
    expect(items).toHaveLength(expected.length);
    expected.forEach((item, i) => expectClose(items[i], item, relative, absolute));
  } else {
    expect(actual).toEqual(expected);
  }
}

/** An HTTP server on a free loopback port. */
export async function serve(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
