import { isFocusElsewhere, keepFocus } from '../remote/focus.js';
import { connectRemote, type Remote } from '../remote/remote.js';
import { createFocusHold } from './focus-hold.js';
import { addFonts } from './fonts.js';
import { takeKeys } from './keys.js';
import { addStyles, loadPackagedStyles } from './styles.js';

/** A layer over the seller's app. It has the keys from the start, and is in the page only while it is shown. */
export interface Overlay {
  host: HTMLElement;
  stage: HTMLElement;
  remote: Remote;
  show(): void;
  /** Gives the page, the keys and the focus back to the app, until `show` is called. */
  stepAside(): void;
  /** Lays it out in the page and takes it out again, before a frame could show it. */
  layOutUnseen(): void;
  close(): void;
}

interface OverlayEvents {
  /** The overlay can be seen. That is within `show`, unless its styles have to be loaded. */
  onVisible(): void;
  /** It cannot be seen, and never will be. */
  onError(error: unknown): void;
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

export function openOverlay({ onVisible, onError }: OverlayEvents): Overlay {
  const host = document.createElement('tizen-checkout-screens');
  const root = host.attachShadow({ mode: 'open' });
  const stage = root.appendChild(document.createElement('div'));
  stage.setAttribute('role', 'dialog');
  stage.setAttribute('aria-modal', 'true');
  host.addEventListener('wheel', (event) => event.stopPropagation());

  const remote = connectRemote(stage);
  const hold = createFocusHold(host, stage);
  let releaseKeys: (() => void) | undefined = takeKeys(remote, hold);
  let removeFonts: (() => void) | undefined;
  let loadingStyles: Promise<void> | undefined;
  let closed = false;

  function reveal(): void {
    stage.style.visibility = '';
    onVisible();
    hold.start();
    if (!isFocusElsewhere(stage)) keepFocus(stage);
    remote.appeared();
  }

  // The app may close its dialog, or leave full screen, with the overlay inside.
  function attach(): void {
    const parent = parentForOverlay();
    if (host.parentNode === parent) return;
    parent.appendChild(host);
    const loading = addStyles(root) ? undefined : loadPackagedStyles(root);
    loadingStyles = loading;
    if (!loading) reveal();
    // What is hidden cannot have the focus, so no key acts on it.
    else stage.style.visibility = 'hidden';
    loading?.then(
      () => loadingStyles === loading && reveal(),
      (error) => loadingStyles === loading && onError(error),
    );
  }
  const pageChanges = new MutationObserver(attach);

  function stepAside(): void {
    releaseKeys?.();
    removeFonts?.();
    releaseKeys = removeFonts = loadingStyles = undefined;
    pageChanges.disconnect();
    document.removeEventListener('webkitfullscreenchange', attach);
    host.remove();
    hold.stop();
  }

  return {
    host,
    stage,
    remote,
    stepAside,
    show() {
      if (removeFonts || closed) return;
      releaseKeys ??= takeKeys(remote, hold);
      removeFonts = addFonts();
      pageChanges.observe(document, {
        childList: true,
        subtree: true,
        attributes: true,
        attributeFilter: ['open'],
      });
      document.addEventListener('webkitfullscreenchange', attach);
      attach();
    },
    layOutUnseen() {
      document.documentElement.appendChild(host);
      if (addStyles(root)) stage.getBoundingClientRect();
      host.remove();
    },
    close() {
      closed = true;
      remote.disconnect();
      stepAside();
    },
  };
}
