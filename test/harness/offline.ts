/** The environment for a child Node process that may reach only loopback, and whose maps ask for no tiles. */
export function offlineEnvironment() {
  const guard = `--import=${new URL("loopback-only.mjs", import.meta.url)}`;
  return {
    ...process.env,
    GEONOTE_TILES: "none",
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} ${guard}`,
  };
}
