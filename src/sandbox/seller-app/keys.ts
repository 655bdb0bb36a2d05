const BACK = 10009;

/** TV apps listen for the remote's Back, which no keyboard has. */
function pressAsBack(event: KeyboardEvent): void {
  const typing = document.activeElement?.matches('input, textarea, [contenteditable]');
  if (event.key !== 'Escape' && (event.key !== 'Backspace' || typing)) return;
  Object.defineProperties(event, { keyCode: { value: BACK }, which: { value: BACK } });
}

/** Escape and Backspace reach the app as Back. */
export function simulateBackKey(): void {
  window.addEventListener('keydown', pressAsBack, true);
  window.addEventListener('keyup', pressAsBack, true);
}
