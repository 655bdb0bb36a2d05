/** Keeps JSON that can be fetched again. It may lose anything, and never throws. */
export interface Cache {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  keys?(): string[];
}
