/** The first position below `size` that passes `test`, else `size`. Every position after it must pass too. */
export function firstWhere(size: number, test: (position: number) => boolean): number {
  let low = 0;
  let high = size;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many values of a rising list are below `value`. */
export const countBelow = (sorted: ArrayLike<number>, value: number): number =>
  firstWhere(sorted.length, (position) => sorted[position] >= value);

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
