import { Publisher, Reply, Router } from "zeromq";
import type { Output } from "../outputs.js";
import { type Connection, type Frames, type Message, Wire } from "./wire.js";

const GATHER_STREAM_MS = 50;
const SOCKET_OPTIONS = { linger: 1000, sendHighWaterMark: 0 };

export type Channel = "shell" | "control" | "stdin";

/** The kernel's five sockets. */
export class Channels {
  private readonly wire: Wire;
  private readonly sockets = {
    shell: new Router({ ...SOCKET_OPTIONS, handover: true }),
    control: new Router({ ...SOCKET_OPTIONS, handover: true }),
    stdin: new Router({ ...SOCKET_OPTIONS, handover: true }),
    iopub: new Publisher(SOCKET_OPTIONS),
    hb: new Reply(),
  };
  private sending = Promise.resolve();
  private gathered?: { name: string; text: string; parent: Message | undefined };

  constructor(private readonly connection: Connection) {
    this.wire = new Wire(connection);
  }

  async open(receive: (channel: Channel, message: Message) => void): Promise<void> {
    const { transport, ip } = this.connection;
    for (const name of ["iopub", "hb", "stdin", "control", "shell"] as const) {
      const port = this.connection[`${name}_port`];
      await this.sockets[name].bind(transport === "ipc" ? `ipc://${ip}-${port}` : `tcp://${ip}:${port}`);
    }
    void this.echoHeartbeat();
    for (const channel of ["shell", "control", "stdin"] as const) void this.listen(channel, receive);
  }

  send(channel: Channel, type: string, content: object, parent: Message): void {
    this.flushStream();
    this.write(channel, this.wire.encode(parent.identities, type, content, parent));
  }

  publish(type: string, content: object, parent: Message | undefined): void {
    this.flushStream();
    this.write("iopub", this.wire.encode([type], type, content, parent));
  }

  /** Printed lines are gathered for a moment, since Jupyter drops messages that come too fast. */
  publishOutput({ type, content }: Output, parent: Message | undefined): void {
    if (type !== "stream") return this.publish(type, content, parent);
    if (this.gathered?.name === content.name && this.gathered.parent === parent) {
      this.gathered.text += content.text;
      return;
    }
    this.flushStream();
    const gathered = (this.gathered = { ...content, parent });
    setTimeout(() => this.gathered === gathered && this.flushStream(), GATHER_STREAM_MS);
  }

  async close(): Promise<void> {
    this.flushStream();
    await this.sending;
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private flushStream(): void {
    if (!this.gathered) return;
    const { parent, ...content } = this.gathered;
    this.gathered = undefined;
    this.publish("stream", content, parent);
  }

  /** A socket takes one send at a time. */
  private write(name: Channel | "iopub", frames: Frames): void {
    const socket = this.sockets[name];
    this.sending = this.sending.then(() => (socket.closed ? undefined : socket.send(frames)));
  }

  private async listen(
    channel: Channel,
    receive: (channel: Channel, message: Message) => void,
  ): Promise<void> {
    for await (const frames of this.sockets[channel]) {
      const message = this.wire.decode(frames);
      if (message) receive(channel, message);
    }
  }

  private async echoHeartbeat(): Promise<void> {
    for await (const frames of this.sockets.hb) await this.sockets.hb.send(frames);
  }
}
