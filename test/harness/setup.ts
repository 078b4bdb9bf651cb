import { mkdtempSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { setHost } from "../../src/support/host.js";

// Tests that care about warnings collect them with `warningsOf`.
setHost({ warn: () => {} });

// Each test file gets a scratch folder, which also stands in for the user's cache.
const scratch = mkdtempSync(join(tmpdir(), "geonote-test-"));
process.env.GEONOTE_TEST_SCRATCH = scratch;
process.env.GEONOTE_CACHE_DIR = join(scratch, "cache");
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// Nothing leaves the machine: a socket to any host but loopback is refused before it opens.
const GUARDED = Symbol.for("geonote.test.loopbackOnly");
if (!Socket.prototype[GUARDED]) {
  Socket.prototype[GUARDED] = true;
  const connect = Socket.prototype.connect;
  Socket.prototype.connect = function (...args) {
    const [first, second] = args.flat();
    const host =
      (typeof first === "object" ? first.host : typeof second === "string" && second) || "localhost";
    if (!/^(localhost|127(\.\d+){3}|\[?::1\]?)$/.test(host)) {
      throw new Error(`Tests reach only loopback, but this one tried ${host}.`);
    }
    return connect.apply(this, args);
  };
}
