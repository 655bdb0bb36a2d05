/** What listeners read. An old engine's constructors take few of these, so they are set on the copy. */
const FIELDS = ['keyCode', 'which', 'charCode', 'key', 'code', 'repeat', 'detail', 'timeStamp'];

/** Stops an event, and sends a copy to `target` in its place. */
export function redirect(event: Event, target: EventTarget, { composed }: { composed: boolean }): void {
  event.stopImmediatePropagation();
  const init = { bubbles: event.bubbles, cancelable: event.cancelable, composed };
  const copy =
    event instanceof KeyboardEvent ? new KeyboardEvent(event.type, init) : new Event(event.type, init);
  for (const name of FIELDS) Object.defineProperty(copy, name, { value: Reflect.get(event, name) });
  if (!target.dispatchEvent(copy)) event.preventDefault();
}
