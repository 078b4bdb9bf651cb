import { host } from "./host.js";

/** Tells the user that something was lost or guessed: beside the cell's output, or on stderr. */
export function warn(message: string): void {
  host.warn(message);
}
