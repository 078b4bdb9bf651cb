import { WktReader } from "../../geometry/codecs/wkt-reader.js";
import { WkbCells } from "../arrow/wkb-cells.js";
import { asBuffer } from "../source/byte-source.js";
import type { RowSink } from "./cells.js";
import { decodeSpatiaLite, isSpatiaLiteBlob } from "./spatialite-blob.js";

/** The bytes of a GeoPackage geometry's envelope, by the code in its flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

export function isGeoPackageBlob(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start > 8 && bytes[start] === 0x47 && bytes[start + 1] === 0x50 && bytes[start + 2] === 0;
}

/** Collects geometries: GeoPackage's, SpatiaLite's, WKB or WKT. */
export class GeometrySink extends WkbCells implements RowSink {
  /** The SRIDs that the geometries give. */
  readonly srids = new Set<number>();
  private lastSrid = 0;

  addNull(): void {
    this.builder.addMissing();
  }

  addInteger(): void {
    throw new Error("a geometry column holds a number");
  }

  addBigInteger = this.addInteger;
  addFloat = this.addInteger;

  addBytes(bytes: Uint8Array, start: number, end: number, isText: boolean): void {
    let srid = 0;
    if (isText) {
      new WktReader(this.builder).read(asBuffer(bytes).toString("utf8", start, end));
    } else if (isGeoPackageBlob(bytes, start, end)) {
      const flags = bytes[start + 3];
      const body = start + 8 + ENVELOPE_BYTES[(flags >> 1) & 7];
      if (!(body < end)) throw new Error("a geometry has a broken header");
      for (let i = 0; i < 4; i++) srid = (srid << 8) | bytes[start + (flags & 1 ? 7 - i : 4 + i)];
      this.add(bytes, body, end);
    } else if (isSpatiaLiteBlob(bytes, start, end)) {
      srid = decodeSpatiaLite(bytes.subarray(start, end), this.builder);
    } else {
      srid = this.add(bytes, start, end);
    }
    if (srid > 0 && srid !== this.lastSrid) this.srids.add((this.lastSrid = srid));
  }
}
