import { isMainThread } from "node:worker_threads";

const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const FATES = {
  work() {},
  die: () => process.exit(1),
  spin() {
    for (;;);
  },
  throw() {
    throw new Error("only on a worker");
  },
};

/**
 * Squares numbers, and says which thread did. The first chunk is slow enough to call a worker in, and the caller's
 * later ones wait until it has taken one, so that it takes part however busy the machine is.
 */
export const squares = {
  module: import.meta.url,
  name: "squares",
  open: ({ taken, fate = "work", failFrom = Infinity, napMs = 0 }) => ({
    run(start) {
      if (!isMainThread) {
        Atomics.store(taken, 0, 1);
        Atomics.notify(taken, 0);
        FATES[fate]();
      } else if (start === 0) {
        nap(30);
      } else {
        Atomics.wait(taken, 0, 0);
      }
      nap(napMs);
      if (start >= failFrom) throw new Error(`item ${start} is bad`);
      return { square: start ** 2, here: isMainThread };
    },
  }),
};

export const newFlag = () => new Int32Array(new SharedArrayBuffer(4));
