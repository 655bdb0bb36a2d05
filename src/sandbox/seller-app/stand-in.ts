// The pieces that the stand-ins for a TV's APIs are made of.

export function ignore(): void {}

/** A TV never calls back before the call has returned. */
export function answerLater<Values extends unknown[]>(
  callback: ((...values: Values) => void) | undefined,
  ...values: Values
): void {
  setTimeout(() => callback?.(...values));
}

let lastListenerId = 0;

/** Takes a listener for something that never changes in the sandbox. */
export function addIdleListener(): number {
  return ++lastListenerId;
}

/** Constants that count up from `first`, as in `{ PREFIX_A: 0, PREFIX_B: 1 }`. */
export function numbered(names: string, { prefix = '', first = 0 } = {}): Record<string, number> {
  return Object.assign({}, ...names.split(/\s+/).map((name, index) => ({ [prefix + name]: first + index })));
}
