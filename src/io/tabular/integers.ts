import { IntegerColumn, validityWhere } from "../../table/columns/index.js";

/**
 * A column of whole numbers, NaN where missing. `digitsOf` gives the text of those too large for a float to
 * hold. It is `null` if one does not fit in 64 bits.
 */
export function exactIntegers(
  numbers: Float64Array,
  digitsOf: (row: number) => string,
): IntegerColumn | null {
  let row = 0;
  while (row < numbers.length && !(Math.abs(numbers[row]) > Number.MAX_SAFE_INTEGER)) row++;
  if (row === numbers.length) return IntegerColumn.fromNumbers(numbers);
  const values = new BigInt64Array(numbers.length);
  for (row = 0; row < numbers.length; row++) {
    if (Number.isNaN(numbers[row])) continue;
    const value = BigInt(Number.isSafeInteger(numbers[row]) ? numbers[row] : digitsOf(row));
    values[row] = value;
    if (values[row] !== value) return null;
  }
  return new IntegerColumn(
    values,
    validityWhere(numbers.length, (at) => !Number.isNaN(numbers[at])),
  );
}
