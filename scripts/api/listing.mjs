import { ownMembers } from "./model.mjs";

/** Every public name with its types, a line each, so that a change to the API shows in review. */
export function listing(entries) {
  const names = new Set(entries.map(({ name }) => name));
  const lines = entries.flatMap((entry) => [
    `${entry.exported ? "export " : entry.typeOnly ? "export type " : ""}${entry.kind === "type" ? "alias" : entry.kind} ${entry.name}${names.has(entry.base) ? ` extends ${entry.base}` : ""}`,
    ...entry.signatures.map((signature) => `  ${signature}`),
    ...ownMembers(entry, entries).flatMap(({ signatures, isStatic }) =>
      signatures.map((signature) => `  ${isStatic ? "static " : "."}${signature}`),
    ),
  ]);
  return `${lines.join("\n")}\n`;
}
