import { ARRAYS, type Cells, checkSize, type RasterDType } from "../../raster/cells.js";
import type { Window } from "../../raster/grid.js";
import { GeonoteError, messageOf, plural } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { Progress } from "../../support/progress.js";
import { type ByteSource, checkRange, damaged, Spare } from "../source/byte-source.js";
import { inParallel } from "./raster-file.js";
import { copySamples, dtypeOf, samplesOf } from "./samples.js";
import { type Codec, codecOf, JPEG, NONE, type Packing, restoreBytes } from "./tiff-codecs.js";
import type { Directory } from "./tiff-directory.js";

/** A tile or a strip, and the bands wanted from it: each one's channel, and where it goes. */
interface Block {
  readonly index: number;
  readonly col: number;
  readonly row: number;
  readonly targets: readonly (readonly [channel: number, cells: Cells])[];
}

/** Blocks that lie together in the file are fetched together, up to this size. */
const FETCH_BYTES = 2 ** 21;
const MOST_GAP_BYTES = 1024;
const UNWANTED = new Uint8Array(2 ** 16);
const KINDS = { 1: "uint", 2: "int", 3: "float", 4: "uint" } as const;

/** One image of a TIFF file, read by tile or strip. */
export class TiffImage {
  readonly width: number;
  readonly height: number;
  readonly count: number;
  readonly dtype: RasterDType;
  readonly block: readonly [width: number, height: number];
  private readonly packing: Packing;
  private readonly offsets: number[];
  private readonly sizes: number[];

  constructor(
    private readonly source: ByteSource,
    private readonly directory: Directory,
  ) {
    this.width = directory.number("width", 0);
    this.height = directory.number("height", 0);
    this.count = directory.number("samples", 1);
    this.block = [
      directory.number("tileWidth", this.width),
      directory.number("tileHeight", Math.min(this.height, directory.number("rowsPerStrip", this.height))),
    ];
    if (
      ![this.width, this.height, this.count, ...this.block].every(
        (size) => Number.isInteger(size) && size > 0,
      )
    )
      throw damaged(source, "its header gives it no cells");
    this.packing = this.readPacking();
    this.dtype = dtypeOf(source.label, this.packing);
    this.offsets = [...directory.numbers("tileOffsets"), ...directory.numbers("stripOffsets")];
    this.sizes = [...directory.numbers("tileSizes"), ...directory.numbers("stripSizes")];
    const needed = this.blockIndex(this.count / this.packing.channels, 0, 0);
    const listed = Math.min(this.offsets.length, this.sizes.length);
    if (listed < needed)
      throw damaged(source, `it needs ${plural(needed, "block")} of cells but lists ${listed}`);
    for (let i = 0; i < needed; i++) checkRange(source, this.offsets[i], this.offsets[i] + this.sizes[i]);
  }

  /** The bands' cells in a window. Blocks that the file leaves out hold `absent`. */
  async read(window: Window, bands: readonly number[], absent: number): Promise<Cells[]> {
    const { source, block, packing } = this;
    checkSize(
      `One block of ${source.label}`,
      { width: block[0], height: block[1] },
      packing.channels,
      this.dtype,
      "Rewrite it with gdal_translate -of COG",
    );
    const codec = await codecOf(source.label, this.directory, packing.channels);
    const out = bands.map(() => new ARRAYS[this.dtype](window.width * window.height));
    const blocks = this.blocksIn(window, bands, out);
    const stored = blocks.filter(({ index }) => this.sizes[index] > 0);
    if (stored.length < blocks.length) for (const cells of out) cells.fill(absent);
    const progress = new Progress(`Reading ${source.fileName}`, stored.length);
    const spares: Spare[] = [];
    await inParallel(this.fetches(stored), async (group) => {
      host.signal?.throwIfAborted();
      const start = this.offsets[group[0].index];
      if (source.scatter && group.every((member) => this.isVerbatim(member))) {
        await source.scatter(start, this.placesOf(group, window));
      } else {
        const spare = spares.pop() ?? new Spare();
        const bytes = await source.slice(start, this.endOf(group[group.length - 1]), spare);
        for (const member of group) {
          const packed = bytes.subarray(this.offsets[member.index] - start, this.endOf(member) - start);
          this.paste(await this.decode(codec, packed, member), member, window);
        }
        spares.push(spare);
      }
      progress.advance(group.length);
    }).finally(() => progress.finish());
    return out;
  }

  private readPacking(): Packing {
    const { directory, source } = this;
    const bits = directory.number("bits", 1);
    const kind = KINDS[directory.number("sampleFormat", 1) as keyof typeof KINDS];
    const compression = directory.number("compression", NONE);
    const predictor = compression === NONE ? 1 : directory.number("predictor", 1);
    const isOdd =
      (directory.number("photometric", 1) === 6 && compression !== JPEG) ||
      (compression === JPEG && bits !== 8) ||
      (predictor !== 1 && (predictor > 3 || bits % 8 !== 0));
    if (kind === undefined || isOdd || directory.numbers("bits").some((other) => other !== bits)) {
      throw new GeonoteError(
        `${source.label} holds complex numbers, bands of different types or another kind of cell that geonote ` +
          "does not read. Convert it with gdal_translate -ot Float32.",
      );
    }
    const channels = directory.number("planar", 1) === 2 ? 1 : this.count;
    return {
      kind,
      bits,
      predictor,
      isLittleEndian: directory.isLittleEndian,
      channels,
      perRow: this.block[0] * channels,
    };
  }

  private blockIndex(plane: number, down: number, across: number): number {
    return (
      (plane * Math.ceil(this.height / this.block[1]) + down) * Math.ceil(this.width / this.block[0]) + across
    );
  }

  private endOf({ index }: Block): number {
    return this.offsets[index] + this.sizes[index];
  }

  private blocksIn(window: Window, bands: readonly number[], out: Cells[]): Block[] {
    const [width, height] = this.block;
    const planes: [number, Block["targets"]][] =
      this.packing.channels === 1
        ? bands.map((band, i) => [band, [[0, out[i]]]])
        : [[0, bands.map((band, i) => [band, out[i]])]];
    const blocks: Block[] = [];
    for (const [plane, targets] of planes) {
      for (let down = Math.floor(window.row / height); down * height < window.row + window.height; down++) {
        for (
          let across = Math.floor(window.col / width);
          across * width < window.col + window.width;
          across++
        )
          blocks.push({
            index: this.blockIndex(plane, down, across),
            col: across * width,
            row: down * height,
            targets,
          });
      }
    }
    return blocks;
  }

  private fetches(blocks: Block[]): Block[][] {
    const groups: Block[][] = [];
    let [start, end] = [-Infinity, -Infinity];
    for (const block of blocks.sort((a, b) => this.offsets[a.index] - this.offsets[b.index])) {
      const offset = this.offsets[block.index];
      if (offset < end || offset - end > MOST_GAP_BYTES || offset - start >= FETCH_BYTES) {
        groups.push([]);
        start = offset;
      }
      groups[groups.length - 1].push(block);
      end = this.endOf(block);
    }
    return groups;
  }

  /** Whether the block's bytes are just those that its cells have in memory. */
  private isVerbatim({ index, row, targets }: Block): boolean {
    const { bits, channels, isLittleEndian, kind, perRow } = this.packing;
    const isNative = bits === 8 * ARRAYS[this.dtype].BYTES_PER_ELEMENT && (bits < 64 || kind === "float");
    const rows = Math.min(this.block[1], this.height - row);
    return (
      isNative &&
      isLittleEndian &&
      channels === 1 &&
      targets.length === 1 &&
      this.sizes[index] >= (rows * perRow * bits) / 8 &&
      this.directory.number("compression", NONE) === NONE
    );
  }

  /** Where in the window each stretch of the blocks' bytes belongs. What is not wanted goes to a spare array. */
  private placesOf(group: readonly Block[], window: Window): Uint8Array[] {
    const size = this.packing.bits / 8;
    const places: Uint8Array[] = [];
    let at = this.offsets[group[0].index];
    for (const block of group) {
      const { index, col, row, targets } = block;
      const { buffer } = targets[0][1];
      const { left, count, top, bottom } = this.overlap(block, window);
      const length = size * count;
      for (let y = top; y < bottom; y++) {
        const from = this.offsets[index] + size * ((y - row) * this.block[0] + left - col);
        for (; at < from; at += places[places.length - 1].length)
          places.push(UNWANTED.subarray(0, from - at));
        places.push(
          new Uint8Array(buffer, size * ((y - window.row) * window.width + left - window.col), length),
        );
        at += length;
      }
    }
    return places;
  }

  private async decode(codec: Codec, packed: Uint8Array, { row }: Block): Promise<Cells> {
    const { packing } = this;
    const rowBytes = Math.ceil((packing.perRow * packing.bits) / 8);
    const rows = Math.min(this.block[1], this.height - row);
    let bytes: Uint8Array;
    try {
      bytes = await codec(packed, rowBytes * this.block[1]);
    } catch (error) {
      throw damaged(this.source, `the cells from row ${row} cannot be unpacked (${messageOf(error)})`, error);
    }
    if (bytes.length < rowBytes * rows) throw damaged(this.source, `the cells from row ${row} are cut short`);
    bytes = bytes.subarray(0, rowBytes * rows);
    restoreBytes(bytes, packing);
    return samplesOf(bytes, packing, packing.perRow, rows);
  }

  /** The columns and rows of a block that lie in the window. */
  private overlap({ col, row }: Block, window: Window): Record<"left" | "count" | "top" | "bottom", number> {
    const left = Math.max(col, window.col);
    return {
      left,
      count: Math.min(col + this.block[0], window.col + window.width) - left,
      top: Math.max(row, window.row),
      bottom: Math.min(row + this.block[1], window.row + window.height),
    };
  }

  private paste(samples: Cells, block: Block, window: Window): void {
    const { col, row, targets } = block;
    const { channels, perRow } = this.packing;
    const { left, count, top, bottom } = this.overlap(block, window);
    for (const [channel, cells] of targets) {
      for (let y = top; y < bottom; y++) {
        const from = (y - row) * perRow + (left - col) * channels + channel;
        copySamples(
          samples,
          from,
          channels,
          cells,
          (y - window.row) * window.width + left - window.col,
          count,
        );
      }
    }
  }
}
