import { GeonoteError, plural } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { warn } from "../../support/warnings.js";
import { GeometryBuilder } from "../builder.js";
import type { GeometryColumn } from "../column.js";

/** What to do with a row that cannot be decoded. "fix" closes rings; like "ignore", it gives null otherwise. */
export type OnInvalid = "raise" | "warn" | "ignore" | "fix";
export const ON_INVALID: readonly OnInvalid[] = ["raise", "warn", "ignore", "fix"];

export interface DecodeOptions {
  /** Starts each message: a call or a file's name. */
  source?: string;
  onInvalid?: OnInvalid;
  /** Close open rings whatever `onInvalid` says. */
  closeRings?: boolean;
}

/** Calls `decode` to append each row, and deals with those for which it throws. */
export function decodeRows(
  size: number,
  { source, onInvalid = "raise" }: DecodeOptions,
  decode: (row: number) => void,
  builder: GeometryBuilder,
): GeometryColumn {
  const prefix = source === undefined ? "" : `${source}: `;
  let failures = 0;
  let firstFailure = "";
  for (let row = 0; row < size; row++) {
    try {
      decode(row);
    } catch (error) {
      if (!(error instanceof GeonoteError)) throw error;
      const problem = size > 1 ? `row ${row}: ${error.message}` : error.message;
      if (onInvalid === "raise") {
        const remedy = size > 1 ? ' Pass { on_invalid: "warn" } to get null for such rows.' : "";
        throw new GeonoteError(prefix + problem + remedy);
      }
      if (failures++ === 0) firstFailure = problem;
      builder.abandonRow();
      builder.addMissing();
    }
  }
  if (failures > 0 && onInvalid !== "ignore") {
    const count = plural(failures, "geometry", "geometries");
    warn(`${prefix}${count} could not be read and became null. The first: ${firstFailure}`);
  }
  return builder.finish();
}

/** Decodes one value for each row. `null` and `undefined` are missing geometries. */
export function decodeValues<T>(
  values: ArrayLike<T | null | undefined>,
  options: DecodeOptions,
  makeDecoder: (builder: GeometryBuilder) => (value: T) => void,
): GeometryColumn {
  const builder = new GeometryBuilder(values.length);
  const decode = makeDecoder(builder);
  const decodeRow = (row: number): void => {
    const value = values[row];
    if (value == null) builder.addMissing();
    else decode(value);
  };
  return decodeRows(values.length, options, decodeRow, builder);
}

/** What is wrong with the line that began at vertex `first`, or `null`. */
export function lineProblem(builder: GeometryBuilder, first: number): string | null {
  return builder.vertexCount - first === 1 ? "a line has 1 point, but needs at least 2" : null;
}

/** What is wrong with the ring that began at vertex `first`, or `null`. It is closed first if `close` is set. */
export function ringProblem(builder: GeometryBuilder, first: number, close: boolean): string | null {
  if (builder.vertexCount === first) return null;
  if (!builder.isClosed(first)) {
    if (Number.isNaN(builder.xy[2 * first] + builder.xy[2 * first + 1])) return "a ring starts at NaN";
    if (!close) return 'a ring does not end where it starts ({ on_invalid: "fix" } closes it)';
    builder.repeatVertex(first);
  }
  const count = builder.vertexCount - first;
  return count < 3 ? `a ring has ${plural(count, "point")}, too few to enclose anything` : null;
}

export const HOLES_WITHOUT_SHELL = "a polygon has holes but no outer ring";

export function checkNesting(depth: number): void {
  checkLimit("max_nesting", depth, () => `Geometry collections are nested ${depth} deep`);
}

export function closesRings(options: DecodeOptions): boolean {
  return options.closeRings ?? options.onInvalid === "fix";
}
