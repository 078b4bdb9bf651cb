import type { SchemaElement } from "hyparquet";
import { checkLimit } from "../../support/limits.js";

/** A field of a Parquet schema, with the levels at which its values are present. */
export interface SchemaNode {
  readonly element: SchemaElement;
  readonly children: readonly SchemaNode[];
  /** How many of this field and its ancestors are optional or repeated. */
  readonly definition: number;
  /** How many of them are repeated. */
  readonly repetition: number;
  /** The place, among a row group's column chunks, of the first one under this field. */
  readonly firstLeaf: number;
}

/** The top-level fields of a schema, which the file lists depth first. */
export function schemaFields(elements: readonly SchemaElement[]): readonly SchemaNode[] {
  let next = 1;
  let leafCount = 0;
  const childrenOf = (
    parent: SchemaElement,
    definition: number,
    repetition: number,
    depth: number,
  ): SchemaNode[] => {
    checkLimit("max_nesting", depth, () => `A Parquet column is nested ${depth} levels deep`);
    const children: SchemaNode[] = [];
    while (children.length < (parent.num_children ?? 0)) {
      const element = elements[next++];
      if (element?.name === undefined) throw new Error("its schema is incomplete");
      const levels = {
        definition: definition + (element.repetition_type === "REQUIRED" ? 0 : 1),
        repetition: repetition + (element.repetition_type === "REPEATED" ? 1 : 0),
      };
      const firstLeaf = element.num_children ? leafCount : leafCount++;
      children.push({
        element,
        ...levels,
        firstLeaf,
        children: childrenOf(element, levels.definition, levels.repetition, depth + 1),
      });
    }
    return children;
  };
  return childrenOf(elements[0], 0, 0, 0);
}

export function leavesOf(node: SchemaNode): SchemaNode[] {
  return node.children.length === 0 ? [node] : node.children.flatMap(leavesOf);
}

/** The logical type, or the older converted type that stands for it. */
export function annotationOf({ logical_type, converted_type }: SchemaElement): string | undefined {
  return logical_type?.type ?? converted_type;
}

/** The key, in an Arrow field's metadata, of the categories in their order. */
export const CATEGORIES = "geonote:categories";
