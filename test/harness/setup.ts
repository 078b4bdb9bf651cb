import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { setHost } from "../../src/support/host.js";
import "./loopback-only.mjs";

// Tests that care about warnings collect them with `warningsOf`.
setHost({ warn: () => {} });

// Each test file gets a scratch folder, which also stands in for the user's cache.
const scratch = mkdtempSync(join(tmpdir(), "geonote-test-"));
process.env.GEONOTE_TEST_SCRATCH = scratch;
process.env.GEONOTE_CACHE_DIR = join(scratch, "cache");
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
