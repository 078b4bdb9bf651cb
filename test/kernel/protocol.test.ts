import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { needs, scratchFolder } from "../harness/index.js";
import { exec, geonote, jupyterEnvironment } from "./helpers.js";

needs("python")("the kernel, driven by Jupyter's own client", () => {
  test.each(["Conformance", "Classroom"])("%s", async (suite) => {
    const options = { cwd: scratchFolder(), env: jupyterEnvironment() };
    await geonote(["install"], options);
    const { code, stderr } = await exec(
      "python",
      [fileURLToPath(new URL("protocol.py", import.meta.url)), suite],
      options,
    );
    expect(code, stderr).toBe(0);
    expect(stderr).toMatch(/Ran \d\d? tests[^]*\nOK\n/);
  });
});
