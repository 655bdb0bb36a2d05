import type { Sandbox } from '../types.js';

const BACK = 10009;

/** TV apps listen for the remote's Back, which no keyboard has. */
function pressAsBack(event: KeyboardEvent): void {
  const typing = document.activeElement?.matches('input, textarea, [contenteditable]');
  if (event.key !== 'Escape' && (event.key !== 'Backspace' || typing)) return;
  Object.defineProperties(event, { keyCode: { value: BACK }, which: { value: BACK } });
}

/** Escape and Backspace reach the app as Back, and the key registration that most apps begin with does nothing. */
export function simulateTvKeys({ tizen }: Sandbox): void {
  window.addEventListener('keydown', pressAsBack, true);
  window.addEventListener('keyup', pressAsBack, true);
  const ignore = (): void => {};
  const tvinputdevice = {
    getSupportedKeys: () => [],
    registerKey: ignore,
    registerKeyBatch: ignore,
    unregisterKey: ignore,
    unregisterKeyBatch: ignore,
  };
  Object.assign(tizen, { tvinputdevice });
}
