/** A line of the report. */
export interface Figure {
  text: string;
  /** Left out where there is no target. */
  met?: boolean;
}

export function median(numbers: number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median, and the range around it. */
export function spread(times: number[], digits = 0): string {
  const [middle, least, most] = [median(times), Math.min(...times), Math.max(...times)].map((time) =>
    time.toFixed(digits),
  );
  return `${middle} ms (${least} to ${most})`;
}

/** Holds the median of `times` to `limit` times that of `base`. */
export function compare(
  name: string,
  times: number[],
  baseName: string,
  base: number[],
  limit: number,
): Figure {
  const ratio = median(times) / median(base);
  return {
    text: `${name}: ${spread(times)}, ${ratio.toFixed(2)}× ${baseName}'s ${spread(base)} (target: ${limit}×)`,
    met: ratio <= limit,
  };
}
