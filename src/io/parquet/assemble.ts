import { IntList } from "../../support/arrays.js";
import {
  type Column,
  ListColumn,
  StructColumn,
  type Validity,
  validityWhere,
} from "../../table/columns/index.js";
import type { FieldHint } from "../arrow/ipc-message.js";
import { leafColumn } from "./leaf-column.js";
import type { Leaf } from "./pages.js";
import { annotationOf, type SchemaNode } from "./schema.js";

/** The levels of the nearest list around a field. An entry that reaches them is a row of the field's column. */
interface Scope {
  readonly definition: number;
  readonly repetition: number;
}

const TOP: Scope = { definition: 0, repetition: 0 };

/**
 * Builds the column of a top-level field from its leaves, which are keyed by `firstLeaf`. `hint` is the field
 * in the Arrow schema stored with the file, which knows of time zones, durations and categories.
 */
export function assemble(
  field: SchemaNode,
  leaves: ReadonlyMap<number, Leaf>,
  hint: FieldHint | undefined,
): Column {
  const leafOf = (node: SchemaNode): Leaf => leaves.get(node.firstLeaf) as Leaf;

  const column = (node: SchemaNode, scope: Scope, hint: FieldHint | undefined): Column =>
    node.element.repetition_type === "REPEATED"
      ? new ListColumn(listOffsets(leafOf(node), node, scope), value(node, node, hint?.children[0]))
      : value(node, scope, hint);

  const value = (node: SchemaNode, scope: Scope, hint: FieldHint | undefined): Column => {
    const leaf = leafOf(node);
    const { size, validity } = presence(leaf, node, scope);
    if (node.children.length === 0) return leafColumn(leaf, size, validity, field.element.name, hint);
    const [repeated] = node.children;
    const hints = hint?.children ?? [];
    if (
      /^(LIST|MAP)/.test(annotationOf(node.element) ?? "") &&
      repeated.element.repetition_type === "REPEATED"
    ) {
      // Older writers leave out the group that wraps a list's item.
      const isWrapper = repeated.children.length === 1 && !/^array$|_tuple$/.test(repeated.element.name);
      const items = isWrapper
        ? column(repeated.children[0], repeated, hints[0])
        : value(repeated, repeated, hints[0]);
      return new ListColumn(listOffsets(leaf, repeated, scope), items, validity);
    }
    const members = node.children.map(
      (child, at) => [child.element.name, column(child, scope, hints[at])] as const,
    );
    if (members.some(([, member]) => member.size !== size))
      throw new Error("the fields of a struct differ in length");
    return new StructColumn(size, new Map(members), validity);
  };

  return column(field, TOP, hint);
}

/** The number of rows that a field has in its scope, and which of them are not null. */
export function presence(
  leaf: Leaf,
  node: SchemaNode,
  scope: Scope = TOP,
): { size: number; validity: Validity } {
  const { definition, repetition } = leaf;
  if (definition.length === 0) return { size: leaf.size, validity: null };
  let levels = definition;
  if (repetition.length > 0) {
    levels = new Uint8Array(leaf.size);
    let size = 0;
    for (let i = 0; i < leaf.size; i++) {
      if (repetition[i] <= scope.repetition && definition[i] >= scope.definition)
        levels[size++] = definition[i];
    }
    levels = levels.subarray(0, size);
  }
  return {
    size: levels.length,
    validity: validityWhere(levels.length, (row) => levels[row] >= node.definition),
  };
}

function listOffsets({ size, definition, repetition }: Leaf, repeated: SchemaNode, scope: Scope): Int32Array {
  const offsets = new IntList();
  let items = 0;
  for (let i = 0; i < size; i++) {
    if (repetition[i] <= scope.repetition && definition[i] >= scope.definition) offsets.push(items);
    if (repetition[i] <= repeated.repetition && definition[i] >= repeated.definition) items++;
  }
  offsets.push(items);
  return offsets.finish();
}
