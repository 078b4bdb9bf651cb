import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder, serve } from "../harness/index.js";
import { offlineEnvironment } from "../harness/offline.js";
import { CLI, jupyterEnvironment } from "../kernel/helpers.js";

const SETTINGS = {
  "apputils-extension/notification": { fetchNews: "false", checkForUpdates: false },
  // Every cell is in the page, not only those in view.
  "notebook-extension/tracker": { windowingMode: "none" },
};

// Left alone, JupyterLab asks the web for news, updates and extensions.
const OFFLINE = [
  "--LabApp.news_url=",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  "--LabApp.extension_manager=readonly",
];

/** Starts `geonote lab` in a folder. */
export async function startLab(folder) {
  const home = scratchFolder();
  for (const [name, values] of Object.entries(SETTINGS)) {
    const path = join(home, "@jupyterlab", `${name}.jupyterlab-settings`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify(values));
  }
  const spare = await serve(() => {});
  await spare.close();
  const args = [
    CLI,
    "lab",
    folder,
    "--no-browser",
    "--port",
    new URL(spare.url).port,
    "--",
    "--ip=127.0.0.1",
    ...OFFLINE,
  ];
  const env = {
    ...offlineEnvironment(),
    ...jupyterEnvironment(),
    JUPYTERLAB_SETTINGS_DIR: home,
    JUPYTERLAB_WORKSPACES_DIR: join(home, "workspaces"),
  };
  const lab = spawn(process.execPath, args, { env, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(lab, "exit");
  let log = "";
  const [, url, token] = await new Promise((resolve, reject) => {
    lab.stderr.on("data", (chunk) => {
      const found = /(http:\/\/127\.0\.0\.1:\d+)\/lab\?token=(\w+)\s/.exec((log += chunk));
      if (found) resolve(found);
    });
    void exited.then(() => reject(new Error(log)));
  });
  return {
    /** Opens a notebook and runs it from the menu, until every cell has run or one has failed. */
    async runAll(page, name) {
      page.setDefaultTimeout(90_000);
      await page.goto(`${url}/lab/tree/${encodeURIComponent(name)}?token=${token}&reset`);
      await page.getByText("TypeScript (geonote) | Idle").waitFor();
      await page.getByRole("menuitem", { name: "Run", exact: true }).click();
      await page.locator('.lm-Menu [data-command="runmenu:run-all"]').click();
      const last = page.locator(".jp-CodeCell .jp-InputPrompt").last().filter({ hasText: /\d/ });
      await last
        .or(page.locator(FAILURES).filter({ hasText: /Cell \[\d+\], line/ }))
        .first()
        .waitFor();
    },
    stop: () => (lab.kill(), exited),
  };
}

/** Where JupyterLab shows errors, and warnings too. */
export const FAILURES = '[data-mime-type="application/vnd.jupyter.stderr"]';
