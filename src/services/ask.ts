import { GeonoteError, listOf, messageOf, plural } from "../support/errors.js";
import { Progress } from "../support/progress.js";
import { warn } from "../support/warnings.js";
import { AnswerCache } from "./cache.js";
import type { Link } from "./connect.js";
import { Halt, RequestFault } from "./http/faults.js";

/** The service's last word on a row, which is worth keeping. */
type Settled = "ok" | "no_match" | "tie" | "no_route" | "unroutable";
/** The row may fare better another time. */
type Unsettled = "no_input" | "rejected" | "failed" | "not_sent";

export interface Answer<T> {
  readonly status: Settled | Unsettled;
  readonly value?: T;
  readonly reason?: string;
}

/** A kind of question, and how to put it to a service. Questions and answers are JSON. */
export interface Inquiry<Question, T> {
  /** Everything beside the question itself that the answer depends on. */
  readonly scope: unknown;
  /** Which questions, by position, share a request. Each has its own by default. */
  readonly group?: (questions: readonly Question[]) => number[][];
  /** Whether one bad question can spoil its group's request, so that each should then be asked alone. */
  readonly retriesAlone?: boolean;
  /** One answer for each question. */
  ask(questions: Question[]): Promise<Answer<T>[]>;
}

const OUTAGES_BEFORE_HALT = 3;
const isUnanswered = ({ status }: Answer<unknown>): boolean =>
  ["rejected", "failed", "not_sent"].includes(status);

/** An answer for each row. Nothing is asked twice, and whatever was answered outlives a later failure. */
export async function askAll<Question, T>(
  link: Link,
  rows: readonly (Question | null)[],
  inquiry: Inquiry<Question, T>,
): Promise<Answer<T>[]> {
  const { call, cacheFolder, identity } = link;
  const cache =
    cacheFolder === null
      ? null
      : new AnswerCache<Answer<T>>(call, cacheFolder, [identity, call, inquiry.scope]);
  const keys = rows.map((question) => (question === null ? null : JSON.stringify(question)));
  const answers = new Map<string, Answer<T> | undefined>();
  for (const key of keys) if (key !== null && !answers.has(key)) answers.set(key, cache?.get(key));

  const open = [...answers.keys()].filter((key) => answers.get(key) === undefined);
  const halt = await askOpen(link, open, inquiry, (entries) => {
    for (const [key, answer] of entries) answers.set(key, answer);
    cache?.addAll(entries.filter(([, answer]) => !isUnanswered(answer)));
  });
  const result = keys.map((key): Answer<T> =>
    key === null ? { status: "no_input" } : (answers.get(key) ?? { status: "not_sent" }),
  );
  report(link, result, halt);
  return result;
}

async function askOpen<Question, T>(
  { call, client, signal }: Link,
  keys: string[],
  inquiry: Inquiry<Question, T>,
  keep: (entries: [string, Answer<T>][]) => void,
): Promise<Halt | null> {
  const questions = keys.map((key) => JSON.parse(key) as Question);
  const groups = inquiry.group?.(questions) ?? questions.map((_, at) => [at]);
  const progress = new Progress(call, keys.length);
  let outages = 0;
  let lastReason = "";
  try {
    for (let next = 0; next < groups.length && outages < OUTAGES_BEFORE_HALT; next++) {
      const group = groups[next];
      let answers: Answer<T>[];
      try {
        answers = await inquiry.ask(group.map((at) => questions[at]));
        outages = 0;
      } catch (error) {
        signal?.throwIfAborted();
        if (error instanceof Halt) return error;
        const kind = error instanceof RequestFault ? error.kind : "broken";
        if (inquiry.retriesAlone && group.length > 1 && kind !== "outage") {
          groups.splice(next + 1, 0, ...group.map((at) => [at]));
          continue;
        }
        outages = kind === "outage" ? outages + 1 : 0;
        const reason = (lastReason = client.redact(messageOf(error)));
        answers = group.map(() => ({ status: kind === "refused" ? "rejected" : "failed", reason }));
      }
      keep(group.map((at, i) => [keys[at], answers[i]]));
      progress.advance(group.length);
    }
  } finally {
    progress.finish();
  }
  const isDown = outages > 0 && outages >= Math.min(OUTAGES_BEFORE_HALT, groups.length);
  return isDown
    ? new Halt(`${client.label} is not answering: ${lastReason}. Check your connection.`, true)
    : null;
}

function report({ call, client, cacheFolder }: Link, answers: Answer<unknown>[], halt: Halt | null): void {
  const rowsWhere = (test: (answer: Answer<unknown>) => boolean): number[] =>
    answers.flatMap((answer, row) => (test(answer) ? [row] : []));
  const hasAnswers = answers.some((answer) => !isUnanswered(answer) && answer.status !== "no_input");
  if (halt && !(halt.keepsAnswers && hasAnswers)) throw new GeonoteError(`${call}: ${halt.message}`);

  const resume = cacheFolder === null ? "" : " Run it again later: only these rows will be asked for.";
  const unanswered = rowsWhere(isUnanswered);
  if (unanswered.length > 0) {
    const cause = halt?.message ?? `at ${client.label}, ${answers[unanswered[0]].reason}.`;
    warn(
      `${call}: no answer for ${plural(unanswered.length, "row")} of ${answers.length} (at positions ${listOf(unanswered, 5)}): ${cause}${resume}`,
    );
  }
  const offRoad = rowsWhere(({ status }) => status === "unroutable");
  if (offRoad.length > 0) {
    warn(
      `${call}: a point is too far from any road in ${plural(offRoad.length, "row")} (at positions ` +
        `${listOf(offRoad, 5)}). Check that x is the longitude and y the latitude.`,
    );
  }
}

/** Groups of at most `size`, in order. */
export function inGroupsOf(size: number): (questions: readonly unknown[]) => number[][] {
  return ({ length }) =>
    Array.from({ length: Math.ceil(length / size) }, (_, group) =>
      Array.from({ length: Math.min(size, length - group * size) }, (_, i) => group * size + i),
    );
}
