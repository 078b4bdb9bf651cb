import { GeometryBuilder } from "../../geometry/builder.js";
import { WkbReader } from "../../geometry/codecs/wkb-reader.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { messageOf, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";

/** Collects the WKB of a file or a query, a row at a time. */
export class WkbCells {
  readonly builder: GeometryBuilder;
  private readonly reader: WkbReader;

  /** The sizes are guesses that save regrowing. */
  constructor(rows: number, byteCount: number) {
    this.builder = new GeometryBuilder(rows, Math.floor(byteCount / 16));
    this.reader = new WkbReader(this.builder, { linearize: true, onInvalid: "fix" });
  }

  /** Adds a row and returns its SRID, or 0. No bytes make a missing geometry. */
  add(bytes: Uint8Array, start: number, end: number): number {
    if (start === end) {
      this.builder.addMissing();
      return 0;
    }
    try {
      this.reader.read(bytes, start, end);
    } catch (cause) {
      // A plain error is reported with the name of the file.
      throw new Error(`a geometry cannot be read (${messageOf(cause).replace(/\.$/, "")})`, { cause });
    }
    return this.reader.srid;
  }

  finish(label: string): GeometryColumn {
    const { curvedCount } = this.reader;
    if (curvedCount > 0) {
      warn(
        `${label} has ${plural(curvedCount, "geometry", "geometries")} of a curved type. Arcs were made into short straight pieces.`,
      );
    }
    return this.builder.finish();
  }
}
