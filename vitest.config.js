import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { geonote: fileURLToPath(new URL("src/index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/harness/setup.ts"],
    reporters: ["dot", "./test/harness/skip-reporter.ts"],
    // Loading the library once per worker, not once per file, saves minutes.
    isolate: false,
    maxWorkers: Number(process.env.GEONOTE_TEST_WORKERS ?? 2),
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
