import { useEffect, useLayoutEffect } from 'react';

const KEYS = { 13: 'ok', 37: 'left', 38: 'up', 39: 'right', 40: 'down', 10009: 'back' } as const;
type Key = (typeof KEYS)[keyof typeof KEYS];

/** Handles the remote while the calling component is on screen. OK on a button is the browser's own click. */
export function useRemote(handlers: Partial<Record<Key, () => void>>): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const key = KEYS[event.keyCode as keyof typeof KEYS];
      const handler = handlers[key];
      if (!handler) return;
      event.preventDefault();
      // A held OK or Back acts once.
      if (!event.repeat || (key !== 'ok' && key !== 'back')) handler();
    }
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  }, [handlers]);
}

export function focusOn(selector: string): void {
  document.querySelector<HTMLElement>(selector)?.focus();
}

/** Focuses a screen's first control when the screen opens. */
export function useFirstFocus(selector: string): void {
  useLayoutEffect(() => focusOn(selector), [selector]);
}

/** Left and Right move between neighbouring buttons. */
export const ALONG_ROW = {
  left: () => (document.activeElement?.previousElementSibling as HTMLElement | null)?.focus(),
  right: () => (document.activeElement?.nextElementSibling as HTMLElement | null)?.focus(),
};
