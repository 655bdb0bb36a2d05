import { focus, keepFocus } from '../remote/focus.js';
import { connectRemote, type Remote } from '../remote/remote.js';
import { setUpStage } from '../stage.js';
import type { Text } from '../text/text.js';
import { addFonts } from './fonts.js';
import { takeKeys } from './keys.js';
import styles from './overlay.css?inline';

/** What the app would otherwise hear bubbling out of the screens. */
const PRIVATE_EVENTS = [
  'click',
  'mousedown',
  'mouseup',
  'pointerdown',
  'pointerup',
  'wheel',
  'focusin',
  'focusout',
];

/** A layer over the seller's app. It has the keys from the start, and is in the page only while it is shown. */
export interface Overlay {
  stage: HTMLElement;
  remote: Remote;
  show(): void;
  /** Leaves the page to the app, and gives its focus back. */
  hide(): void;
  takeKeys(): void;
  releaseKeys(): void;
  close(): void;
}

function deepActiveElement(): HTMLElement | undefined {
  let active = document.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  return (active as HTMLElement | null) || undefined;
}

/** Nothing outside a modal dialog or a full-screen element can be seen or focused. */
function parentForOverlay(): Element {
  const page = document as Document & { webkitFullscreenElement?: Element; webkitExitFullscreen(): void };
  const fullScreen = page.webkitFullscreenElement;
  // These draw no children.
  if (fullScreen?.matches('video,iframe,canvas,object')) page.webkitExitFullscreen();
  else if (fullScreen) return fullScreen;
  // Not the body, which an app may have scaled.
  return document.activeElement?.closest('dialog[open]') || document.documentElement;
}

export function openOverlay(text: Text, label: string, accent?: string): Overlay {
  const host = document.createElement('tizen-checkout-screens');
  const style = document.createElement('style');
  const stage = document.createElement('div');
  style.textContent = styles;
  stage.setAttribute('role', 'dialog');
  stage.setAttribute('aria-modal', 'true');
  stage.setAttribute('aria-label', label);
  host.attachShadow({ mode: 'open' }).append(style, stage);
  for (const type of PRIVATE_EVENTS) host.addEventListener(type, (event) => event.stopPropagation());

  const stopStage = setUpStage(stage, text, accent);
  const remote = connectRemote(stage);
  let closed = false;
  let releaseKeys: (() => void) | undefined;
  let shown: { focusBefore?: HTMLElement; removeFonts(): void } | undefined;

  const overlay: Overlay = {
    stage,
    remote,
    show() {
      if (shown || closed) return;
      shown = { focusBefore: deepActiveElement(), removeFonts: addFonts() };
      parentForOverlay().appendChild(host);
      keepFocus(stage);
    },
    hide() {
      if (!shown) return;
      const { focusBefore, removeFonts } = shown;
      const hadFocus = document.activeElement === host || document.activeElement === document.body;
      shown = undefined;
      host.remove();
      removeFonts();
      if (hadFocus) focus(focusBefore);
    },
    takeKeys() {
      if (!closed) releaseKeys ??= takeKeys(stage, remote);
    },
    releaseKeys() {
      releaseKeys?.();
      releaseKeys = undefined;
    },
    close() {
      closed = true;
      overlay.releaseKeys();
      remote.disconnect();
      stopStage();
      overlay.hide();
    },
  };
  overlay.takeKeys();
  return overlay;
}
