import type { GeometryBuilder } from "../../geometry/builder.js";
import { plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";

/** Adds the vertices of lines and rings, and completes those that a file leaves open or too short. */
export class PathWriter {
  private start = 0;
  private firstZ = NaN;
  private firstM = NaN;
  private readonly shortRows = new Set<number>();

  constructor(readonly builder: GeometryBuilder) {}

  begin(): void {
    this.start = this.builder.vertexCount;
  }

  /** For a vertex with Z or M. One with neither may go straight to the builder. */
  vertex(x: number, y: number, z: number, m: number): void {
    if (this.builder.vertexCount === this.start) [this.firstZ, this.firstM] = [z, m];
    this.builder.vertexZM(x, y, z, m);
  }

  end(isRing: boolean): void {
    const { builder, start } = this;
    const last = builder.vertexCount - 1;
    if (last < start) return;
    const x = builder.xy[2 * start];
    const y = builder.xy[2 * start + 1];
    if (isRing && (x !== builder.xy[2 * last] || y !== builder.xy[2 * last + 1]))
      builder.vertexZM(x, y, this.firstZ, this.firstM);
    while (builder.vertexCount - start < (isRing ? 4 : 2)) {
      this.shortRows.add(builder.size);
      builder.vertexZM(x, y, this.firstZ, this.firstM);
    }
    this.firstZ = this.firstM = NaN;
    builder.endRing();
  }

  /** Warns of the rows that were too short. `firstRow` is the place of the builder's rows in the file. */
  report(label: string, firstRow = 0): void {
    if (this.shortRows.size === 0) return;
    const [row] = this.shortRows;
    warn(
      `${label} has ${plural(this.shortRows.size, "geometry", "geometries")} with too few points for a line or a ` +
        `ring, first in row ${firstRow + row}. A point was repeated to complete each; is_valid finds them.`,
    );
  }
}
