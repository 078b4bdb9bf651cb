import type { CheckedCell, Problem } from "./converter.js";
export function withHints(cell: CheckedCell): (Problem & { hint?: string })[] {
  return cell.problems;
}
export function hintForError(error: unknown): string | undefined {
  return error ? undefined : undefined;
}
