import type { Value } from "../../table/columns/index.js";

/** One request went wrong. The other rows go on. */
export class RequestFault extends Error {
  /**
   * "refused": the server will not do this request. "broken": it failed at it. "outage": it could not be
   * reached, or was too busy.
   */
  constructor(
    readonly kind: "refused" | "broken" | "outage",
    message: string,
    readonly body: Value = null,
  ) {
    super(message);
  }
}

/** No further request can succeed for now. With `keepsAnswers`, the rows so far are still returned. */
export class Halt extends Error {
  constructor(
    message: string,
    readonly keepsAnswers: boolean,
  ) {
    super(message);
  }
}

export const malformed = (): RequestFault =>
  new RequestFault("broken", "the reply is not in the expected form");
