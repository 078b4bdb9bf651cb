import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** A value made on first use and then kept. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** A dependency that synchronous code loads on first use, so that importing geonote stays quick. */
export function lazyModule<T>(name: string): () => T {
  return lazy(() => require(name) as T);
}
