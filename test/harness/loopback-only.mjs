import { Socket } from "node:net";

// Nothing leaves the machine: a socket to any host but loopback is refused before it opens.
const GUARDED = Symbol.for("geonote.test.loopbackOnly");
if (!Socket.prototype[GUARDED]) {
  Socket.prototype[GUARDED] = true;
  const connect = Socket.prototype.connect;
  Socket.prototype.connect = function (...args) {
    const [first, second] = args.flat();
    const host =
      (typeof first === "object" ? first.host : typeof second === "string" && second) || "localhost";
    if (!/^(localhost|127(\.\d+){3}|\[?::1\]?)$/.test(host)) {
      throw new Error(`Tests reach only loopback, but this one tried ${host}.`);
    }
    return connect.apply(this, args);
  };
}
