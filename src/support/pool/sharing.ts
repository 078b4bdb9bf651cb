type TypedArray = Uint8Array;

/** A copy of plain data whose typed arrays lie in shared memory, so that sending it to a worker copies no more. */
export function shared<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== "object" || value === null || value instanceof WebAssembly.Module) return value;
  if (copies.has(value)) return copies.get(value) as T;
  let copy: unknown;
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof SharedArrayBuffer) return value;
    const type = (value instanceof Uint8Array ? Uint8Array : value.constructor) as new (
      buffer: SharedArrayBuffer,
    ) => TypedArray;
    copy = new type(new SharedArrayBuffer(value.byteLength));
    (copy as TypedArray).set(value as unknown as TypedArray);
  } else if (Array.isArray(value)) {
    copy = value.map((item) => shared(item, copies));
  } else {
    copy = Object.fromEntries(Object.entries(value).map(([name, item]) => [name, shared(item, copies)]));
  }
  copies.set(value, copy);
  return copy as T;
}

/** The buffers of the typed arrays in plain data, which can be moved to another thread rather than copied. */
export function buffersOf(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === "object" && value !== null) {
    for (const item of Object.values(value)) buffersOf(item, found);
  }
  return found;
}
