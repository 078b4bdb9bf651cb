/** A generator of numbers in [0, 1). The same seed gives the same numbers on every machine. */
export function seededRandom(seed: number = Math.random() * 2 ** 53): () => number {
  // A Weyl sequence passed through MurmurHash3's finaliser.
  let state = mix(seed >>> 0) ^ mix(Math.floor(seed / 2 ** 32) + 1);
  const next = (): number => mix((state = (state + 0x9e3779b9) | 0));
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
