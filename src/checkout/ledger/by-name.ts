/** Objects keyed by sellers' names, where `constructor` and `__proto__` are names like any other. */

export function own<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.getOwnPropertyDescriptor(record, name)?.value;
}

export function toRecord<T>(pairs: Iterable<[string, T]>): Record<string, T> {
  const record: Record<string, T> = {};
  for (const [name, value] of pairs) {
    Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
  }
  return record;
}
