/** Reads FlatBuffers tables by position, making no object for each. A position of 0 is an absent field. */
export class FlatBuffer {
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** What the offset at `at` points to. */
  follow(at: number): number {
    return at + this.view.getUint32(at, true);
  }

  field(table: number, id: number): number {
    const { view } = this;
    const layout = table - view.getInt32(table, true);
    const offset = 4 + 2 * id < view.getUint16(layout, true) ? view.getUint16(layout + 4 + 2 * id, true) : 0;
    return offset === 0 ? 0 : table + offset;
  }

  /** The table, vector or string in a field. */
  child(table: number, id: number): number {
    const at = this.field(table, id);
    return at === 0 ? 0 : this.follow(at);
  }

  /** The number of items in a vector, which start 4 bytes after it. */
  count(vector: number, itemBytes: number): number {
    if (vector === 0) return 0;
    const count = this.view.getUint32(vector, true);
    if (vector + 4 + count * itemBytes > this.bytes.length)
      throw new Error("a list runs past the end of its record");
    return count;
  }

  tables(vector: number): number[] {
    return Array.from({ length: this.count(vector, 4) }, (_, i) => this.follow(vector + 4 + 4 * i));
  }

  byte(table: number, id: number): number {
    const at = this.field(table, id);
    return at === 0 ? 0 : this.view.getUint8(at);
  }

  text(table: number, id: number): string {
    const at = this.child(table, id);
    return new TextDecoder().decode(this.bytes.subarray(at + 4, at + 4 + this.count(at, 1)));
  }
}
