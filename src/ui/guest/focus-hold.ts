import { focus, focusedIn, isFocusElsewhere, keepFocus } from '../remote/focus.js';
import { createListeners } from '../remote/listeners.js';
import { redirect } from './redirect.js';

/** A focus trap hears these on the document before we would, and cancels them or takes the focus back. */
const PRIVATE_EVENTS = [
  ...['focus', 'focusin', 'focusout'],
  ...['click', 'dblclick', 'mousedown', 'mouseup', 'pointerdown', 'pointerup', 'touchstart', 'touchend'],
];

/** Keeps the focus in the screens, whatever the app does, and knows where the app wants it afterwards. */
export interface FocusHold {
  start(): void;
  /** Takes the focus now, if the app has it. */
  takeBack(): void;
  isTakenByApp(): boolean;
  /** Where the app would have the focus. Nothing, while we are not holding it. */
  appElement(): HTMLElement | undefined;
  /** Gives the focus to the app. Call it once the screens have left the page. */
  stop(): void;
}

function deepActiveElement(): HTMLElement | undefined {
  let active = document.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  return (active as HTMLElement | null) || undefined;
}

export function createFocusHold(host: HTMLElement, stage: HTMLElement): FocusHold {
  const listeners = createListeners();
  let holding = false;
  let appFocus: HTMLElement | undefined;
  /** A track's cursor remembers its own. */
  let lastButton: HTMLElement | undefined;
  let takingBack = false;
  let timer: number | undefined;

  function takeBack(): void {
    if (!holding || focusedIn(stage)) return;
    if (isFocusElsewhere(stage)) appFocus = deepActiveElement();
    takingBack = true;
    focus(lastButton);
    keepFocus(stage);
    takingBack = false;
  }

  /** No event says that a frame has taken the focus. Whatever else has it unannounced is the sandbox's sheet. */
  function isTakenByApp(): boolean {
    const active = deepActiveElement();
    return !isFocusElsewhere(stage) || active === appFocus || active?.tagName === 'IFRAME';
  }

  /** Not at once: an app that also insists on the focus would never let either of us return. */
  function takeBackSoon(): void {
    clearTimeout(timer);
    timer = window.setTimeout(() => document.hasFocus() && isTakenByApp() && takeBack());
  }

  function onAppFocus(): void {
    appFocus = deepActiveElement();
    takeBackSoon();
  }

  function keepPrivate(event: Event): void {
    if (event.target === host) redirect(event, event.composedPath()[0] as EventTarget, { composed: false });
  }

  /** An app that answers a blur by taking the focus again would do so for ever. */
  function hideBlur(event: Event): void {
    if (takingBack && event.target !== host) event.stopImmediatePropagation();
  }

  return {
    takeBack,
    isTakenByApp,
    appElement() {
      if (!holding) return undefined;
      return appFocus?.isConnected ? appFocus : document.body;
    },
    start() {
      if (holding) return;
      holding = true;
      lastButton = undefined;
      appFocus = deepActiveElement();
      for (const type of PRIVATE_EVENTS) listeners.add(window, type, keepPrivate, true);
      for (const type of ['blur', 'focusout']) listeners.add(window, type, hideBlur, true);
      listeners.add(document, 'focusin', onAppFocus, true);
      listeners.add(stage, 'focusin', () => {
        const active = focusedIn(stage);
        lastButton = active?.matches('button:not([data-index])') ? active : undefined;
      });
      listeners.add<FocusEvent>(stage, 'focusout', ({ relatedTarget }) => relatedTarget || takeBackSoon());
      listeners.add(window, 'blur', takeBackSoon);
      listeners.add(document, 'visibilitychange', takeBackSoon);
      // The app hears this one blur, as one that leads nowhere, which focus traps let pass.
      appFocus?.blur();
      takeBack();
    },
    stop() {
      if (!holding) return;
      holding = false;
      clearTimeout(timer);
      listeners.removeAll();
      if (!isFocusElsewhere(stage)) focus(appFocus);
    },
  };
}
