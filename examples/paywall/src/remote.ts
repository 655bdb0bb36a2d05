declare global {
  interface Window {
    tizen?: { application: { getCurrentApplication(): { exit(): void } } };
  }
}

const [OK, ESCAPE, LEFT, RIGHT, BACK] = [13, 27, 37, 39, 10009];

export function listenToRemote(back: () => void): void {
  let pressed = false;
  document.addEventListener('keydown', (event) => {
    const { keyCode } = event;
    const focused = document.activeElement;
    if (keyCode === LEFT) (focused?.previousElementSibling as HTMLElement | null)?.focus();
    if (keyCode === RIGHT) (focused?.nextElementSibling as HTMLElement | null)?.focus();
    if (keyCode === BACK || keyCode === ESCAPE) back();
    if (keyCode !== OK) return;
    event.preventDefault();
    pressed = true;
  });
  // On release, so that a held OK cannot also choose on the next screen. An OK pressed on Samsung's sheet is not ours.
  document.addEventListener('keyup', ({ keyCode }) => {
    if (keyCode !== OK || !pressed) return;
    pressed = false;
    (document.activeElement as HTMLElement | null)?.click();
  });
}
