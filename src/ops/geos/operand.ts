import type { GeometryColumn } from "../../geometry/column.js";
import { COLLECTION } from "../../geometry/types.js";
import { vertexCount } from "../columnar/facts.js";
import { collectionOf, toGeos } from "./convert.js";
import type { Geos } from "./engine.js";

/** Which rows of a column each item of a job takes. With neither array, item `i` takes row `i`. */
export interface RowChoice {
  /** The row of each item, or with `starts`, the rows of all the groups in turn. */
  readonly rows?: Int32Array;
  /** Makes each item a collection of the rows from `starts[i]` up to `starts[i + 1]`. */
  readonly starts?: Int32Array;
  /** 1 for each row that several items take. */
  readonly repeated?: Uint8Array;
}

/** The most vertices that an operand keeps in GEOS's memory for rows that will come again. */
const KEPT_WEIGHT = 2_000_000;
const WEIGHT_OF_A_ROW = 40;

/** One side of a job: it hands out its rows as GEOS geometries, and frees them. */
export class Operand {
  row = 0;
  geometry = 0;
  private preparedGeometry = 0;
  private readonly kept = new Map<number, { geometry: number; prepared: number }>();
  private keptWeight = 0;

  constructor(
    private readonly geos: Geos,
    readonly column: GeometryColumn,
    private readonly choice: RowChoice,
  ) {}

  /** Moves to an item, and says whether it has a geometry. */
  select(item: number): boolean {
    const { rows, starts } = this.choice;
    this.row = rows === undefined || starts !== undefined ? item : rows[item];
    return starts !== undefined || (this.row >= 0 && !this.column.isMissing(this.row));
  }

  get isGroup(): boolean {
    return this.choice.starts !== undefined;
  }

  get type(): number {
    return this.isGroup ? COLLECTION : this.column.types[this.row];
  }

  get isEmpty(): boolean {
    return this.geos.c.GEOSisEmpty(this.geos.context, this.geometry) === 1;
  }

  /** How much there is to gain by preparing the current row: nothing, unless it comes again. */
  get worthPreparing(): number {
    return this.choice.repeated?.[this.row] ? vertexCount(this.column, this.row) : 0;
  }

  /** The rows that make up the current item. */
  members(): number[] {
    const { rows, starts } = this.choice;
    if (starts === undefined) return [this.row];
    const members: number[] = [];
    for (let at = starts[this.row]; at < starts[this.row + 1]; at++) {
      const row = rows?.[at] ?? at;
      if (!this.column.isMissing(row)) members.push(row);
    }
    return members;
  }

  load(): void {
    const { geos, column, row } = this;
    if (this.isGroup) {
      this.geometry = collectionOf(
        geos,
        this.members().map((member) => toGeos(geos, column, member)),
      );
    } else if (this.choice.repeated?.[row]) {
      let entry = this.kept.get(row);
      if (entry === undefined) {
        if (this.keptWeight > KEPT_WEIGHT) this.close();
        this.kept.set(row, (entry = { geometry: toGeos(geos, column, row), prepared: 0 }));
        this.keptWeight += vertexCount(column, row) + WEIGHT_OF_A_ROW;
      }
      this.geometry = entry.geometry;
    } else {
      this.geometry = toGeos(geos, column, row);
    }
  }

  /** The current geometry, indexed for many tests. */
  prepared(): number {
    const { geos } = this;
    const entry = this.kept.get(this.row);
    if (entry !== undefined)
      return (entry.prepared ||= geos.made(geos.c.GEOSPrepare(geos.context, this.geometry)));
    return (this.preparedGeometry ||= geos.made(geos.c.GEOSPrepare(geos.context, this.geometry)));
  }

  /** Frees the current geometry, unless it will come again. */
  unload(): void {
    if (!this.choice.repeated?.[this.row]) this.free(this.geometry, this.preparedGeometry);
    this.geometry = this.preparedGeometry = 0;
  }

  close(): void {
    for (const { geometry, prepared } of this.kept.values()) this.free(geometry, prepared);
    this.kept.clear();
    this.keptWeight = 0;
  }

  private free(geometry: number, prepared: number): void {
    const { geos } = this;
    if (prepared !== 0 && !geos.broken) geos.c.GEOSPreparedGeom_destroy(geos.context, prepared);
    geos.destroy(geometry);
  }
}
