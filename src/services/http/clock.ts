import { setTimeout } from "node:timers/promises";

/** All waiting between requests goes through this, so that tests can stand in for it. */
export const clock = {
  now: (): number => Date.now(),
  sleep: async (milliseconds: number, signal?: AbortSignal): Promise<void> => {
    await setTimeout(milliseconds, undefined, { signal }).catch(() => signal?.throwIfAborted());
  },
};
