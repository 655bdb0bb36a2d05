/** For names that must not repeat. They guard only pretend money, so they need not be secret. */
export function randomId(): string {
  return Math.random().toString(36).slice(2);
}
