/** Looks up a seller's name, which may be one that every object inherits, such as `constructor`. */
export function own<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record ? Object.getOwnPropertyDescriptor(record, name)?.value : undefined;
}
