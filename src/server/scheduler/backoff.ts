/** The wait after a failure. It doubles up to `longestMs`, and is scattered so that jobs drift apart. */
export function backoff(attempts: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** attempts, longestMs) * (1 - Math.random() / 4);
}
