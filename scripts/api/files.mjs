import { listing } from "./listing.mjs";
import { reference } from "./reference.mjs";

/** The text of each generated file, by its path from the project's root. */
export function generatedFiles(entries) {
  const pages = [...reference(entries)].map(([name, text]) => [`docs/api/${name}`, text]);
  return new Map([["test/docs/public-api.txt", listing(entries)], ...pages]);
}
