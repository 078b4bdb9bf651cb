import { GeometryBuilder } from "../../geometry/builder.js";
import { type GeometryArrays, GeometryColumn } from "../../geometry/column.js";
import { HAS_M, HAS_Z } from "../../geometry/types.js";
import { GeonoteError, messageOf } from "../../support/errors.js";
import type { Runner, Task } from "../../support/pool/index.js";
import { type RowNumbers, valueAt } from "../per-row.js";
import { fromGeos, toGeos } from "./convert.js";
import { acquireGeos, type Geos, GeosError, releaseGeos } from "./engine.js";
import { type GeosCode, geosCode } from "./load.js";
import { Operand, type RowChoice } from "./operand.js";
import { type Operation, type OperationName, OPERATIONS } from "./operations.js";

export interface Side extends RowChoice {
  readonly column: GeometryArrays;
}

/** An operation and all that it needs, as plain data. */
export interface GeosJob {
  /** The public name, for messages. */
  readonly call: string;
  readonly operation: OperationName;
  readonly left: Side;
  readonly right?: Side;
  /** Each is one number, or one for each item. NaN makes the item's result missing. */
  readonly args: readonly RowNumbers[];
  readonly code: GeosCode;
}

export type GeosOutput = GeometryArrays | Float64Array | Uint8Array | (string | null)[];

export const geosTask: Task<GeosJob, GeosOutput> = {
  module: import.meta.url,
  name: "geosTask",
  open: (job) => new GeosRunner(job),
};

class GeosRunner implements Runner<GeosOutput> {
  private readonly geos: Geos;
  private readonly operation: Operation;
  private readonly a: Operand;
  private readonly b: Operand;
  private readonly args: number[] = [];
  /** A guess at the size of the next chunk's result. */
  private verticesLastMade = 1;

  constructor(private readonly job: GeosJob) {
    geosCode(job.code);
    const geos = (this.geos = acquireGeos());
    const operand = (side: Side): Operand => new Operand(geos, new GeometryColumn(side.column), side);
    this.operation = OPERATIONS[job.operation];
    this.a = operand(job.left);
    this.b = job.right === undefined ? this.a : operand(job.right);
  }

  run(start: number, end: number): GeosOutput {
    const { kind } = this.operation;
    if (kind === "geometry") return this.geometries(start, end);
    const size = end - start;
    if (kind === "text") return Array.from({ length: size }, (_, i) => this.step(start + i) as string | null);
    const values = kind === "flag" ? new Uint8Array(size) : new Float64Array(size);
    for (let i = 0; i < size; i++) values[i] = (this.step(start + i) as number | null) ?? NaN;
    return values;
  }

  close(): void {
    this.a.close();
    this.b.close();
    releaseGeos(this.geos);
  }

  private geometries(start: number, end: number): GeometryColumn {
    const { geos, a, b } = this;
    const { shortcut } = this.operation;
    const builder = new GeometryBuilder(end - start, this.verticesLastMade);
    const dims = (a.column.z || b.column.z ? HAS_Z : 0) | (a.column.m || b.column.m ? HAS_M : 0);
    const onGrids = a.column.grids || b.column.grids || this.job.operation === "setPrecision";
    const append = (result: number): void => {
      fromGeos(geos, result, builder, dims);
      if (onGrids) builder.setGrid(geos.c.GEOSGeom_getPrecision(geos.context, result));
    };
    for (let item = start; item < end; item++) {
      if (shortcut && !a.isGroup && this.select(item) && shortcut(builder, a.column, a.row, this.args))
        continue;
      const result = this.step(item) as number | null;
      if (result) geos.using(result, append);
      else builder.addMissing();
    }
    this.verticesLastMade = builder.vertexCount + (builder.vertexCount >> 3);
    return builder.finish();
  }

  /** Moves to an item, and says whether it has all its inputs. */
  private select(item: number): boolean {
    const { a, b, args, job } = this;
    if (!a.select(item) || !b.select(item)) return false;
    for (let i = 0; i < job.args.length; i++)
      if (Number.isNaN((args[i] = valueAt(job.args[i], item)))) return false;
    return true;
  }

  /** The result for one item, or `null` if an input is missing. */
  private step(item: number): number | string | null {
    const { a, b, args } = this;
    if (!this.select(item)) return null;
    try {
      a.load();
      if (b !== a) b.load();
      return this.operation.step(this.geos, a, b, args);
    } catch (error) {
      this.geos.broken ||= !(error instanceof GeosError);
      throw this.explained(error);
    } finally {
      a.unload();
      if (b !== a) b.unload();
    }
  }

  private explained(error: unknown): GeonoteError {
    const { a, b, geos, job } = this;
    const rows = [
      ...new Set([a, b].filter((side) => !side.isGroup && side.column.size > 1).map((side) => side.row)),
    ];
    const place = rows.length === 0 ? "" : ` at ${rows.map((row) => `row ${row}`).join(" with ")}`;
    const reason = messageOf(error)
      .replace(/^\w+Exception: /, "")
      .replace(/\.$/, "");
    const advice =
      geos.broken || reason.includes("bad_alloc")
        ? " GEOS has 2 GB of memory and a limited stack: simplify the geometry, or work on fewer at a time."
        : this.invalidInput(a, "") || (b === a ? "" : this.invalidInput(b, "other "));
    return new GeonoteError(`${job.call} failed${place}: ${reason}.${advice}`, { cause: error });
  }

  private invalidInput(side: Operand, other: string): string {
    const { geos } = this;
    for (const row of side.members()) {
      let reason: string;
      try {
        reason = geos.using(toGeos(geos, side.column, row), (geometry) =>
          geos.takeText(geos.c.GEOSisValidReason(geos.context, geometry)),
        );
      } catch {
        return "";
      }
      if (reason === "Valid Geometry") continue;
      const which = side.column.size > 1 ? ` in row ${row}` : "";
      return ` The ${other}geometry${which} is not valid (${reason}): repair it with make_valid().`;
    }
    return "";
  }
}
