import { createHash } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GeonoteError, messageOf, quote } from "../support/errors.js";

/**
 * Answers on disk, one JSON line each, in files named by the start of the question's hash. Lines are only ever
 * appended, so a kill midway or a second notebook can spoil one line at most.
 */
export class AnswerCache<Answer> {
  private readonly folder: string;
  private readonly shards = new Map<string, Map<string, Answer>>();

  constructor(
    private readonly call: string,
    root: string,
    private readonly scope: unknown,
  ) {
    this.folder = join(root, "answers-1");
    this.writing(() => mkdirSync(this.folder, { recursive: true }));
  }

  get(question: string): Answer | undefined {
    const hash = this.hashOf(question);
    const path = this.pathOf(hash);
    if (!this.shards.has(path)) this.shards.set(path, readShard(path));
    return this.shards.get(path)?.get(hash);
  }

  addAll(entries: readonly (readonly [question: string, answer: Answer])[]): void {
    const texts = new Map<string, string>();
    for (const [question, answer] of entries) {
      const hash = this.hashOf(question);
      const path = this.pathOf(hash);
      texts.set(path, `${texts.get(path) ?? ""}\n${JSON.stringify([hash, answer])}`);
    }
    for (const [path, text] of texts) this.writing(() => appendFileSync(path, text, { mode: 0o600 }));
  }

  private hashOf(question: string): string {
    return createHash("sha256")
      .update(JSON.stringify([this.scope, question]))
      .digest("hex")
      .slice(0, 32);
  }

  private pathOf(hash: string): string {
    return join(this.folder, `${hash.slice(0, 2)}.jsonl`);
  }

  private writing(write: () => unknown): void {
    try {
      write();
    } catch (error) {
      throw new GeonoteError(
        `${this.call}: cannot keep answers in ${quote(this.folder, 300)} (${messageOf(error)}). ` +
          'Name another folder, as in { cache: "answers" }.',
      );
    }
  }
}

function readShard<Answer>(path: string): Map<string, Answer> {
  const answers = new Map<string, Answer>();
  let text = "";
  try {
    text = readFileSync(path, "utf8");
  } catch {
    // No question of this shard has been asked yet.
  }
  for (const line of text.split("\n").filter(Boolean)) {
    try {
      answers.set(...(JSON.parse(line) as [string, Answer]));
    } catch {
      // A line cut short is asked again.
    }
  }
  return answers;
}
