export type RemoteKey = 'left' | 'up' | 'right' | 'down' | 'ok' | 'back';
export type Handler = (key: RemoteKey) => void;

const KEYS: Record<number, RemoteKey> = {
  8: 'back',
  9: 'down',
  13: 'ok',
  27: 'back',
  37: 'left',
  38: 'up',
  39: 'right',
  40: 'down',
  10009: 'back',
};
const F1 = 112;
const F12 = 123;

/** The last is the sheet on top. */
const handlers: Handler[] = [];

/** The key that is down, and whether a sheet took its press. A TV may not set `event.repeat`. */
let held: { code: number; taken: boolean } | undefined;

function hideFromApp(event: KeyboardEvent): void {
  event.stopImmediatePropagation();
  const forBrowser = event.ctrlKey || event.metaKey || (event.keyCode >= F1 && event.keyCode <= F12);
  if (!forBrowser) event.preventDefault();
}

function onKeyDown(event: KeyboardEvent): void {
  const handler = handlers[handlers.length - 1];
  const repeated = event.repeat || held?.code === event.keyCode;
  if (held?.code !== event.keyCode) held = { code: event.keyCode, taken: handler !== undefined };
  // A press that closed a sheet must not go on repeating into the app.
  if (handler || held.taken) hideFromApp(event);
  const key = event.shiftKey && event.key === 'Tab' ? 'up' : KEYS[event.keyCode];
  // Nor may the press that opened one go on repeating inside it.
  if (key && held.taken && !(repeated && (key === 'ok' || key === 'back'))) handler?.(key);
}

/** The app sees the release of each key that it saw pressed, or it would think the key still held. */
function onKeyUp(event: KeyboardEvent): void {
  if (held?.code !== event.keyCode) return;
  if (held.taken) hideFromApp(event);
  held = undefined;
}

/** Call before the app starts: the first listener wins, and the OK that opens a sheet must be seen. */
export function watchRemote(): void {
  window.addEventListener('keydown', onKeyDown, true);
  window.addEventListener('keyup', onKeyUp, true);
  // An app that opens a sheet from `keydown` leaves this event to click the sheet's first button.
  window.addEventListener('keypress', (event) => handlers.length > 0 && hideFromApp(event), true);
  window.addEventListener('blur', () => {
    held = undefined;
  });
}

/** Takes every key from the app, until the returned function is called. */
export function captureRemote(handler: Handler): () => void {
  handlers.push(handler);
  return () => void handlers.splice(handlers.indexOf(handler), 1);
}
