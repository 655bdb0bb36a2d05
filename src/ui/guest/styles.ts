import { CheckoutError } from '../../base/error.js';
import css from './overlay.css?inline';

/** The same styles as a file, which the app ships beside its page. */
const PACKAGED_FILE = 'tizen-checkout-ui.css';
/** A packaged file loads at once, but a hosted one may never answer. */
const LONGEST_LOAD_MS = 5000;

let sheet: CSSStyleSheet | undefined;

/** From Chromium 73. It is parsed once for all openings, and no content policy blocks it. */
export function sharedSheet(): CSSStyleSheet | undefined {
  if (sheet || !('adoptedStyleSheets' in document)) return sheet;
  sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet;
}

function blockedError(): CheckoutError {
  return new CheckoutError(
    'invalid-settings',
    `The screens closed, because the app's content policy blocks their styles. Copy ${PACKAGED_FILE} from ` +
      "tizen-checkout/lib/web/ to the folder of the app's page, or add 'unsafe-inline' to the policy's style-src.",
  );
}

/** Styles a shadow tree that has just been put in the page, unless the content policy forbids it. */
export function addStyles(root: ShadowRoot): boolean {
  const shared = sharedSheet();
  if (shared) {
    root.adoptedStyleSheets = [shared];
    return true;
  }
  root.querySelector('style,link')?.remove();
  const style = document.createElement('style');
  style.textContent = css;
  if (root.appendChild(style).sheet) return true;
  style.remove();
  return false;
}

/** For when `addStyles` cannot. It rejects if the app has no such file. */
export function loadPackagedStyles(root: ShadowRoot): Promise<void> {
  const link = document.createElement('link');
  link.rel = 'stylesheet';
  link.href = PACKAGED_FILE;
  return new Promise((resolve, reject) => {
    // A server may answer for a missing file with the app's page.
    function check(): void {
      clearTimeout(timer);
      if (getComputedStyle(root.host).position === 'fixed') resolve();
      else reject(blockedError());
    }
    const timer = setTimeout(check, LONGEST_LOAD_MS);
    link.onload = link.onerror = check;
    root.appendChild(link);
  });
}
