/** An argument that is the same for every row, or has a value for each. */
export type RowNumbers = number | Float64Array;

export function valueAt(numbers: RowNumbers, row: number): number {
  return typeof numbers === "number" ? numbers : numbers[row];
}
