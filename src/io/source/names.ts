import { extname } from "node:path";

/** The extension in lower case, with its dot; empty if there is none. */
export function extensionOf(fileName: string): string {
  return extname(fileName).toLowerCase();
}

/** The name without its extension. */
export function stemOf(fileName: string): string {
  return fileName.slice(0, fileName.length - extname(fileName).length);
}

/** The one of `names` that is `name` with another extension. An exact stem wins over one in another case. */
export function findSibling(names: readonly string[], name: string, extension: string): string | undefined {
  const stem = stemOf(name);
  const wanted = (stem + extension).toLowerCase();
  const matches = names.filter((other) => other.toLowerCase() === wanted);
  return matches.find((other) => other.startsWith(stem)) ?? matches[0];
}

/** Whether an operating system, rather than a user, put this in a folder or an archive. */
export function isClutter(path: string): boolean {
  return /(^|\/)(__MACOSX\/|\.[^./]|Thumbs\.db$|desktop\.ini$)/i.test(path);
}
