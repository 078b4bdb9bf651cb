import { GeonoteError } from "../../support/errors.js";
import { type CFunction, type GeosModule, instantiateGeos } from "./load.js";

/** A refusal by GEOS, after which it can carry on. */
export class GeosError extends GeonoteError {}

/** WebAssembly memory never shrinks, so an instance that has grown past this is dropped after its job. */
const LARGEST_KEPT_BYTES = 256 << 20;

/** One instance of GEOS. Its functions take `context` first, and whatever they make must be freed. */
export class Geos {
  readonly c: Record<string, CFunction>;
  readonly context: number;
  /** Room for four results of up to 8 bytes, which C functions write through pointers. */
  readonly out: number;
  /** Set when execution stopped inside GEOS, whose memory can then no longer be trusted. */
  broken = false;

  private readonly module: GeosModule = instantiateGeos();
  private message = "";
  private scratchAt = 0;
  private scratchBytes = 0;

  constructor() {
    const c = (this.c = this.module.functions);
    this.context = c.GEOS_init();
    this.out = c.malloc(32);
    const onError = this.module.addFunction((text) => void (this.message = this.readText(text)), "vii");
    c.GEOSContext_setErrorMessageHandler(this.context, onError, 0);
  }

  /** Views of the memory. Any call may grow it, so do not keep one across a call. */
  get heap(): GeosModule["heap"] {
    return this.module.heap;
  }

  /** The pointer that a C function returned, unless it is null. */
  made(pointer: number): number {
    return pointer === 0 ? this.fail() : pointer;
  }

  /** The answer of a C predicate, which is 2 on failure. */
  answer(flag: number): number {
    return flag === 2 ? this.fail() : flag;
  }

  /** The number that a C function wrote to `out`, given the status that it returned. */
  measured(status: number): number {
    return status === 0 ? this.fail() : this.heap.HEAPF64[this.out >> 3];
  }

  /** Reads and frees text that a C function returned. */
  takeText(pointer: number): string {
    const text = this.readText(this.made(pointer));
    this.c.GEOSFree(this.context, pointer);
    return text;
  }

  /** Working memory, valid until the next call of `scratch`. */
  scratch(bytes: number): number {
    if (bytes > this.scratchBytes) {
      this.c.free(this.scratchAt);
      this.scratchBytes = Math.max(bytes, 1 << 16);
      this.scratchAt = this.c.malloc(this.scratchBytes);
      if (this.scratchAt === 0) throw new RangeError("out of memory");
    }
    return this.scratchAt;
  }

  destroy(geometry: number): void {
    if (geometry !== 0 && !this.broken) this.c.GEOSGeom_destroy(this.context, geometry);
  }

  /** Passes a geometry to `use`, and frees it afterwards. */
  using<T>(geometry: number, use: (geometry: number) => T): T {
    this.made(geometry);
    try {
      return use(geometry);
    } catch (error) {
      this.broken ||= !(error instanceof GeonoteError);
      throw error;
    } finally {
      this.destroy(geometry);
    }
  }

  fail(): never {
    const { message } = this;
    this.message = "";
    throw new GeosError(message.trim() || "GEOS gave no result");
  }

  private readText(pointer: number): string {
    const bytes = this.heap.HEAPU8;
    return Buffer.from(bytes.buffer, pointer, bytes.indexOf(0, pointer) - pointer).toString();
  }
}

/** The instance that no job is using. A job that is interrupted never hands its own back. */
let idle: Geos | null = null;

export function acquireGeos(): Geos {
  const geos = idle ?? new Geos();
  idle = null;
  return geos;
}

export function releaseGeos(geos: Geos): void {
  if (!geos.broken && geos.heap.HEAPU8.length <= LARGEST_KEPT_BYTES) idle = geos;
}
