import { grown, IntList, trimmed } from "../support/arrays.js";
import { GeometryColumn, type Nesting } from "./column.js";
import { COLLECTION, HAS_M, HAS_Z, isMulti, MISSING, POINT, singleType, XY } from "./types.js";

/**
 * Writes a geometry column row by row: `begin(type)`, vertices, `end()`. Call `endRing()` after each ring of
 * a polygon and `endPart()` after each part of a multi-geometry. Between a collection's `begin` and `end`,
 * further geometries are its members. Nothing is validated: closing rings is the caller's job.
 */
export class GeometryBuilder {
  /** The vertices so far. After `reserve`, a decoder may write here itself and move `vertexCount` on. */
  xy: Float64Array;
  vertexCount = 0;
  /** The number of finished rows. */
  size = 0;

  private z: Float64Array | null = null;
  private m: Float64Array | null = null;
  private grids: Float64Array | null = null;
  private types: Uint8Array;
  private dims: Uint8Array;
  private partTypes: Uint8Array;
  private readonly rowOffsets: IntList;
  private readonly partOffsets: IntList;
  private readonly ringOffsets: IntList;
  private readonly outline = new IntList();
  /** (row, end of its outline) for each row that is a collection. */
  private readonly outlineEnds = new IntList();
  /** The places in `outline` of the open collections, outermost first. */
  private readonly openCollections: number[] = [];
  private openType = MISSING;
  private openFirstPart = 0;
  private allDims = XY;

  /** The sizes are guesses that save regrowing. */
  constructor(rows = 1, vertices = rows) {
    this.xy = new Float64Array(vertices * 2);
    this.types = new Uint8Array(rows);
    this.dims = new Uint8Array(rows);
    this.partTypes = new Uint8Array(rows);
    this.rowOffsets = offsetList(rows);
    this.partOffsets = offsetList(rows);
    this.ringOffsets = offsetList(rows);
  }

  begin(type: number, dims = XY): void {
    const collections = this.openCollections;
    if (collections.length === 0) this.startRow(type);
    else this.outline.values[collections[collections.length - 1] + 1]++;
    if (dims !== XY) this.addDims(dims);
    if (type === COLLECTION) {
      collections.push(this.outline.length);
      this.outline.push(COLLECTION);
      this.outline.push(0);
    } else {
      this.openType = type;
      this.openFirstPart = this.partOffsets.length;
    }
  }

  /** Gives the open row Z or M, for formats that reveal them only after `begin`. */
  addDims(dims: number): void {
    this.dims[this.size] |= dims;
    this.allDims |= dims;
    if (dims & HAS_Z) this.z ??= new Float64Array(this.xy.length / 2).fill(NaN);
    if (dims & HAS_M) this.m ??= new Float64Array(this.xy.length / 2).fill(NaN);
  }

  /** Makes room for `count` more vertices. */
  reserve(count: number): void {
    const needed = (this.vertexCount + count) * 2;
    if (needed <= this.xy.length) return;
    this.xy = grown(this.xy, needed);
    const capacity = this.xy.length / 2;
    this.z &&= grown(this.z, capacity).fill(NaN, this.vertexCount);
    this.m &&= grown(this.m, capacity).fill(NaN, this.vertexCount);
  }

  vertex(x: number, y: number): void {
    const at = this.vertexCount * 2;
    if (at === this.xy.length) this.reserve(1);
    this.xy[at] = x;
    this.xy[at + 1] = y;
    this.vertexCount++;
  }

  /** Pass NaN for an ordinate that the row lacks. */
  vertexZM(x: number, y: number, z: number, m: number): void {
    this.vertex(x, y);
    if (this.z !== null) this.z[this.vertexCount - 1] = z;
    if (this.m !== null) this.m[this.vertexCount - 1] = m;
  }

  /** Copies a column's vertices from `start` up to `end`, with the ordinates that the open row has. */
  copyVertices(source: GeometryColumn, start: number, end: number): void {
    this.reserve(end - start);
    const at = this.vertexCount;
    if (end - start > 32) this.xy.set(source.xy.subarray(start * 2, end * 2), at * 2);
    else for (let from = start * 2, to = at * 2; from < end * 2;) this.xy[to++] = source.xy[from++];
    const dims = this.dims[this.size];
    if (dims & HAS_Z && source.z !== null) this.z?.set(source.z.subarray(start, end), at);
    if (dims & HAS_M && source.m !== null) this.m?.set(source.m.subarray(start, end), at);
    this.vertexCount += end - start;
  }

  /** Adds `count` vertices that lie in `view` as pairs of little-endian doubles. */
  readVertices(view: DataView, at: number, count: number): void {
    this.reserve(count);
    const { xy } = this;
    for (let to = this.vertexCount * 2, end = to + count * 2; to < end; to += 2, at += 16) {
      xy[to] = view.getFloat64(at, true);
      xy[to + 1] = view.getFloat64(at + 8, true);
    }
    this.vertexCount += count;
  }

  /** Whether the latest vertex lies on the vertex `first`. */
  isClosed(first: number): boolean {
    const last = this.vertexCount - 1;
    return this.xy[2 * first] === this.xy[2 * last] && this.xy[2 * first + 1] === this.xy[2 * last + 1];
  }

  /** Adds an earlier vertex again, with all its ordinates. */
  repeatVertex(at: number): void {
    this.vertexZM(this.xy[2 * at], this.xy[2 * at + 1], this.z?.[at] ?? NaN, this.m?.[at] ?? NaN);
  }

  /** Ends the ring that the latest vertices make. Without any, it does nothing. */
  endRing(): void {
    const rings = this.ringOffsets;
    if (rings.values[rings.length - 1] < this.vertexCount) rings.push(this.vertexCount);
  }

  /** Ends a part of a multi-geometry, and its last ring. */
  endPart(): void {
    this.endRing();
    const part = this.partOffsets.length - 1;
    if (part === this.partTypes.length) this.partTypes = grown(this.partTypes, part + 1);
    this.partTypes[part] = singleType(this.openType);
    this.partOffsets.push(this.ringOffsets.length - 1);
  }

  end(): void {
    const type = this.openType;
    if (type === MISSING) {
      this.openCollections.pop();
    } else {
      if (!isMulti(type)) this.endPart();
      if (this.openCollections.length > 0) {
        this.outline.push(type);
        this.outline.push(this.partOffsets.length - this.openFirstPart);
      }
      this.openType = MISSING;
    }
    if (this.openCollections.length === 0) this.endRow();
  }

  addMissing(): void {
    this.startRow(MISSING);
    this.endRow();
  }

  addEmpty(type: number, dims = XY): void {
    this.begin(type, dims);
    this.end();
  }

  addPoint(x: number, y: number): void {
    this.begin(POINT);
    this.vertex(x, y);
    this.end();
  }

  /** Copies the rings of a column's part into the open geometry. It does not end the part. */
  copyRings(source: GeometryColumn, part: number): void {
    for (let ring = source.partOffsets[part]; ring < source.partOffsets[part + 1]; ring++) {
      this.copyVertices(source, source.ringOffsets[ring], source.ringOffsets[ring + 1]);
      this.endRing();
    }
  }

  /** Adds a geometry that is not a collection, made of `count` of a column's parts. */
  addParts(type: number, dims: number, source: GeometryColumn, firstPart: number, count: number): void {
    this.begin(type, dims);
    for (let part = firstPart; part < firstPart + count; part++) {
      this.copyRings(source, part);
      if (isMulti(type)) this.endPart();
    }
    this.end();
  }

  /** Copies a row, as a row or as a member of the open collection, which leaves out a missing one. */
  addRow(source: GeometryColumn, row: number): void {
    const type = source.types[row];
    if (type === MISSING) {
      if (this.openCollections.length === 0) this.addMissing();
    } else if (type === COLLECTION) {
      this.begin(COLLECTION, source.dimsOf(row));
      this.addMembers(source, row);
      this.end();
    } else {
      const first = source.rowOffsets[row];
      this.addParts(type, source.dimsOf(row), source, first, source.rowOffsets[row + 1] - first);
    }
    if (source.grids !== null && this.openCollections.length === 0) this.setGrid(source.grids[row]);
  }

  /** Records the precision grid of the row that was last finished. */
  setGrid(size: number): void {
    if (size === 0) return;
    this.grids ??= new Float64Array(this.types.length);
    if (this.grids.length < this.size) this.grids = grown(this.grids, this.size);
    this.grids[this.size - 1] = size;
  }

  /** Copies each direct member of a row that is a collection. */
  addMembers(source: GeometryColumn, row: number): void {
    const { outline, outlineOffsets } = source.nesting as Nesting;
    const dims = source.dimsOf(row);
    let at = outlineOffsets[row] + 2;
    let part = source.rowOffsets[row];
    const copyNext = (): void => {
      const type = outline[at++];
      const count = outline[at++];
      if (type === COLLECTION) {
        this.begin(COLLECTION, dims);
        for (let member = 0; member < count; member++) copyNext();
        this.end();
      } else {
        this.addParts(type, dims, source, part, count);
        part += count;
      }
    };
    while (at < outlineOffsets[row + 1]) copyNext();
  }

  /** Forgets a row that was begun and not ended, for a decoder that carries on after a bad one. */
  abandonRow(): void {
    this.partOffsets.length = this.rowOffsets.values[this.size] + 1;
    this.ringOffsets.length = this.partOffsets.values[this.partOffsets.length - 1] + 1;
    const kept = this.ringOffsets.values[this.ringOffsets.length - 1];
    this.z?.fill(NaN, kept, this.vertexCount);
    this.m?.fill(NaN, kept, this.vertexCount);
    this.vertexCount = kept;
    const ends = this.outlineEnds;
    this.outline.length = ends.length === 0 ? 0 : ends.values[ends.length - 1];
    this.openCollections.length = 0;
    this.openType = MISSING;
  }

  finish(): GeometryColumn {
    const dims = this.allDims === XY ? null : trimmed(this.dims, this.size);
    const present = dims?.reduce((all, bits) => all | bits, XY) ?? XY;
    return new GeometryColumn({
      types: trimmed(this.types, this.size),
      rowOffsets: this.rowOffsets.finish(),
      partOffsets: this.partOffsets.finish(),
      ringOffsets: this.ringOffsets.finish(),
      xy: trimmed(this.xy, this.vertexCount * 2),
      z: this.z && present & HAS_Z ? trimmed(this.z, this.vertexCount) : null,
      m: this.m && present & HAS_M ? trimmed(this.m, this.vertexCount) : null,
      dims: present === XY ? null : dims,
      nesting: this.outlineEnds.length === 0 ? null : this.finishNesting(),
      grids: this.grids && trimmed(grown(this.grids, this.size), this.size),
    });
  }

  private startRow(type: number): void {
    if (this.size === this.types.length) {
      this.types = grown(this.types, this.size + 1);
      this.dims = grown(this.dims, this.size + 1);
    }
    this.types[this.size] = type;
    this.dims[this.size] = XY;
  }

  private endRow(): void {
    if (this.types[this.size] === COLLECTION) {
      this.outlineEnds.push(this.size);
      this.outlineEnds.push(this.outline.length);
    }
    this.rowOffsets.push(this.partOffsets.length - 1);
    this.size++;
  }

  private finishNesting(): Nesting {
    const outlineOffsets = new Int32Array(this.size + 1);
    const ends = this.outlineEnds.finish();
    for (let row = 0, next = 0; row < this.size; row++) {
      if (ends[next] === row) {
        outlineOffsets[row + 1] = ends[next + 1];
        next += 2;
      } else {
        outlineOffsets[row + 1] = outlineOffsets[row];
      }
    }
    const partTypes = trimmed(this.partTypes, this.partOffsets.length - 1);
    return { partTypes, outlineOffsets, outline: this.outline.finish() };
  }
}

function offsetList(capacity: number): IntList {
  const list = new IntList(capacity + 1);
  list.push(0);
  return list;
}
