import { isFocusElsewhere, keepFocus } from '../ui/remote/focus.js';
import { connectRemote, type Remote } from '../ui/remote/remote.js';

export interface StoreKeys {
  remote: Remote;
  /** For `checkout.signIn`. */
  onOwnSignIn(isOpen: boolean): void;
}

function isShown(element: Element): boolean {
  return element.getClientRects().length > 0 && getComputedStyle(element).visibility === 'visible';
}

/**
 * Gives the page's keys to the store, except while the seller's sign-in form is up. The focus alone cannot tell:
 * a form blurs its field to put the TV's keyboard away. Nor can `signIn`'s promise, which may never settle.
 */
export function connectKeys(root: HTMLElement): StoreKeys {
  let signingIn = false;
  /** The part of the form that last had the focus. */
  let field: Element | null = null;

  function isCovered(): boolean {
    const top = document.elementFromPoint(window.innerWidth / 2, window.innerHeight / 2);
    return !!top && !root.contains(top) && !top.contains(root);
  }
  function isAway(): boolean {
    if (isFocusElsewhere(root)) return true;
    return (signingIn || !!field) && ((!!field && isShown(field)) || isCovered());
  }
  const remote = connectRemote(root, isAway);

  document.addEventListener('focusin', ({ target }) => {
    if (root.contains(target as Element)) field = null;
    else if (signingIn || field) field = target as Element;
  });

  // Judged before the form hears the key, since the key may close it.
  let forForm = false;
  window.addEventListener(
    'keydown',
    ({ keyCode }) => {
      forForm = isAway();
      if (forForm) remote.assumeHeld(keyCode);
    },
    true,
  );
  document.addEventListener('keydown', (event) => {
    if (!forForm && !event.defaultPrevented) remote.keyDown(event);
  });
  window.addEventListener('keyup', remote.keyUp, true);

  return {
    remote,
    onOwnSignIn(isOpen) {
      signingIn = isOpen;
      // A `signIn` that returns no promise ends at once, with its form still open.
      if (isOpen || isFocusElsewhere(root)) return;
      field = null;
      keepFocus(root);
    },
  };
}
