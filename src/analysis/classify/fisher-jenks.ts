/**
 * The upper bounds of the `k` classes with the least squared deviation from their means. The best start of the
 * last class never moves left as values are added, so each round divides and conquers: k n log n in all.
 */
export function fisherJenks(sorted: Float64Array, k: number): number[] {
  const { values, cost } = distinctValues(sorted);
  const size = values.length;
  if (size <= k) return [...values];

  let previous = Float64Array.from(values, (_, last) => cost(0, last));
  const starts: Int32Array[] = [];
  for (let classes = 2; classes <= k; classes++) {
    const best = new Float64Array(size);
    const start = new Int32Array(size);
    const before = previous;
    const solve = (low: number, high: number, earliest: number, latest: number): void => {
      if (low > high) return;
      const last = (low + high) >> 1;
      best[last] = Infinity;
      for (let first = earliest; first <= Math.min(latest, last); first++) {
        const total = before[first - 1] + cost(first, last);
        if (total >= best[last]) continue;
        best[last] = total;
        start[last] = first;
      }
      solve(low, last - 1, earliest, start[last]);
      solve(last + 1, high, start[last], latest);
    };
    solve(classes === k ? size - 1 : classes - 1, size - 1, classes - 1, size - 1);
    starts.push(start);
    previous = best;
  }

  const bounds = [values[size - 1]];
  let last = size - 1;
  for (const start of starts.reverse()) {
    last = start[last] - 1;
    bounds.unshift(values[last]);
  }
  return bounds;
}

/** The values without repeats, and the squared deviation of any run of them, repeats counted. */
function distinctValues(sorted: Float64Array): {
  values: Float64Array;
  cost: (first: number, last: number) => number;
} {
  const values = new Float64Array(sorted.length);
  const [counts, sums, squares] = [0, 1, 2].map(() => new Float64Array(sorted.length + 1));
  // Measured from the median, large values with small differences keep their precision.
  const median = sorted[sorted.length >> 1];
  let [size, sum, square] = [0, 0, 0];
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || sorted[i] !== sorted[i - 1]) values[size++] = sorted[i];
    const value = sorted[i] - median;
    counts[size] = i + 1;
    sums[size] = sum += value;
    squares[size] = square += value * value;
  }
  return {
    values: values.subarray(0, size),
    cost: (first, last) =>
      squares[last + 1] -
      squares[first] -
      (sums[last + 1] - sums[first]) ** 2 / (counts[last + 1] - counts[first]),
  };
}
