import { clock } from "./clock.js";

/** At most `requests` in any stretch of `milliseconds`. */
export interface Pace {
  readonly requests: number;
  readonly milliseconds: number;
}

export const evenPace = (perMinute: number): Pace => ({ requests: 1, milliseconds: 60_000 / perMinute });

interface Lane {
  queue: Promise<unknown>;
  /** When the latest requests ended, which is never before the server counted them. */
  ends: number[];
  closedUntil: number;
}

// Shared by every call in the process, so that two cells or a Promise.all keep one pace between them.
const lanes = new Map<string, Lane>();

function laneOf(name: string): Lane {
  if (!lanes.has(name)) lanes.set(name, { queue: Promise.resolve(), ends: [], closedUntil: 0 });
  return lanes.get(name) as Lane;
}

/** Runs `send` alone in its lane, as soon as the pace allows. */
export function paced<T>(
  name: string,
  pace: Pace,
  signal: AbortSignal | undefined,
  send: () => Promise<T>,
): Promise<T> {
  const lane = laneOf(name);
  const turn = lane.queue.then(async () => {
    const opensAt = Math.max(
      lane.closedUntil,
      (lane.ends.at(-pace.requests) ?? -Infinity) + pace.milliseconds,
    );
    while (clock.now() < opensAt) await clock.sleep(opensAt - clock.now(), signal);
    signal?.throwIfAborted();
    try {
      return await send();
    } finally {
      lane.ends = [...lane.ends, clock.now()].slice(-Math.max(pace.requests, 60));
    }
  });
  lane.queue = turn.catch(() => {});
  return turn;
}

/** Keeps every request out of a lane for a while. */
export function holdLane(name: string, milliseconds: number): void {
  laneOf(name).closedUntil = clock.now() + milliseconds;
}
