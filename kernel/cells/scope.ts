import type { Exports } from "./runtime.js";

/** The variables that the cells of a notebook share. They are not globals, so they cannot disturb a library. */
export class Scope {
  readonly values: Exports = Object.create(null);

  get names(): string[] {
    return Object.getOwnPropertyNames(this.values).filter((name) => name !== "__esModule");
  }

  /** Until it is given a value, a new name explains itself: its cell may stop before that. */
  declare(name: string, cell: string): void {
    if ("value" in (Object.getOwnPropertyDescriptor(this.values, name) ?? {})) return;
    Object.defineProperty(this.values, name, {
      configurable: true,
      get() {
        throw new ReferenceError(`${name} has no value yet: ${cell} did not get as far as giving it one.`);
      },
      set(value) {
        Object.defineProperty(this, name, { value, writable: true, configurable: true });
      },
    });
  }
}
