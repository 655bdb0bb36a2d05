export function demand(condition: boolean, message: string): asserts condition {
  if (!condition) throw new Error(message);
}

export function demandOneOf(subject: string, value: unknown, allowed: readonly unknown[]): void {
  demand(allowed.includes(value), `${subject} takes one of ${JSON.stringify(allowed)}, not ${value}.`);
}
