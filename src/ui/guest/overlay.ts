import { focus, isFocusElsewhere, keepFocus } from '../remote/focus.js';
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
  /** Gives the page, the keys and the focus back to the app, until `show` is called. */
  stepAside(): void;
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
  let releaseKeys: (() => void) | undefined = takeKeys(stage, remote);
  let shown: { focusBefore?: HTMLElement; removeFonts(): void } | undefined;

  // The app may close its dialog, or leave full screen, with the overlay inside.
  function attach(): void {
    const parent = parentForOverlay();
    if (host.parentNode === parent) return;
    parent.appendChild(host);
    if (!isFocusElsewhere(stage)) keepFocus(stage);
  }
  const pageChanges = new MutationObserver(attach);

  function stepAside(): void {
    releaseKeys?.();
    releaseKeys = undefined;
    if (!shown) return;
    const { focusBefore, removeFonts } = shown;
    const hadFocus = !isFocusElsewhere(stage);
    shown = undefined;
    pageChanges.disconnect();
    document.removeEventListener('webkitfullscreenchange', attach);
    host.remove();
    removeFonts();
    if (hadFocus) focus(focusBefore);
  }

  return {
    stage,
    remote,
    stepAside,
    show() {
      if (shown || closed) return;
      releaseKeys ??= takeKeys(stage, remote);
      shown = { focusBefore: deepActiveElement(), removeFonts: addFonts() };
      attach();
      keepFocus(stage);
      pageChanges.observe(document, {
        childList: true,
        subtree: true,
        attributes: true,
        attributeFilter: ['open'],
      });
      document.addEventListener('webkitfullscreenchange', attach);
    },
    close() {
      closed = true;
      remote.disconnect();
      stopStage();
      stepAside();
    },
  };
}
