// Jupyter's wire format: https://jupyter-client.readthedocs.io/en/stable/messaging.html
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

export const PROTOCOL_VERSION = "5.3";
const DELIMITER = "<IDS|MSG>";
const REMEMBERED_SIGNATURES = 65_536;

/** The file in which Jupyter tells a kernel where to listen. */
export interface Connection extends Record<`${"shell" | "iopub" | "stdin" | "control" | "hb"}_port`, number> {
  transport: "tcp" | "ipc";
  ip: string;
  key: string;
  signature_scheme?: string;
}

export interface Message {
  /** The route back to the sender. */
  identities: Buffer[];
  header: { msg_type: string };
  content: Record<string, unknown>;
}

export type Frames = (Buffer | string)[];

export class Wire {
  private readonly session = randomUUID();
  private readonly seen = new Set<string>();

  constructor(private readonly connection: Connection) {}

  /** `undefined` for a message that is malformed, wrongly signed or replayed. */
  decode(frames: Buffer[]): Message | undefined {
    const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
    const [signature, ...parts] = frames.slice(start + 1, start + 6);
    if (start < 0 || parts.length < 4 || !this.accepts(signature, parts)) return undefined;
    try {
      const [header, , , content] = parts.map((part) => JSON.parse(part.toString()));
      if (typeof header.msg_type !== "string") return undefined;
      return { identities: frames.slice(0, start), header, content: content ?? {} };
    } catch {
      return undefined;
    }
  }

  encode(route: Frames, type: string, content: object, parent: Message | undefined): Frames {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.session,
      username: "geonote",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, parent?.header ?? {}, {}, content].map((part) => Buffer.from(toJson(part)));
    return [...route, DELIMITER, this.sign(parts), ...parts];
  }

  private sign(parts: Buffer[]): string {
    const { key, signature_scheme = "hmac-sha256" } = this.connection;
    if (!key) return "";
    const hmac = createHmac(signature_scheme.replace("hmac-", ""), key);
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  }

  private accepts(signature: Buffer, parts: Buffer[]): boolean {
    const expected = this.sign(parts);
    if (expected === "") return true;
    const matches = signature.length === expected.length && timingSafeEqual(signature, Buffer.from(expected));
    if (!matches || this.seen.has(expected)) return false;
    if (this.seen.add(expected).size > REMEMBERED_SIGNATURES)
      this.seen.delete(this.seen.values().next().value!);
    return true;
  }
}

/** Half of a surrogate pair, as `slice` can leave, would keep Jupyter from saving the notebook. */
function toJson(value: object): string {
  return JSON.stringify(value, (_, item) =>
    typeof item === "string" ? item.replace(/\p{Surrogate}/gu, "\uFFFD") : item,
  );
}
