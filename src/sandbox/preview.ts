// The entry of preview.js: the app in a frame, with the sandbox's controls and log around it.
import { button, element, injectStyles } from './page/dom.js';
import { focusedElement } from './page/layer.js';
import type { PageSandbox } from './page/types.js';
import { mountControls, type OpenTab } from './panel/controls.js';
import { mountLog } from './panel/log.js';
import { PREVIEW_STYLES } from './panel/preview-styles.js';

const LEGEND: [keys: string[], meaning: string][] = [
  [['←', '↑', '↓', '→'], 'Move'],
  [['Enter'], 'OK'],
  [['Esc', 'Backspace'], 'Back'],
];

/** TV apps are laid out for this size, so the frame has it and is scaled to fit. */
const SCREEN = { width: 1920, height: 1080 };

const frame = element('iframe', {
  title: 'The app',
  width: `${SCREEN.width}`,
  height: `${SCREEN.height}`,
  allow: 'autoplay; encrypted-media; fullscreen',
});
const controls = element('aside', { 'aria-label': 'Sandbox controls' });
const log = element('footer');
const tab: OpenTab = { name: 'Store' };
let unmounts: (() => void)[] = [];

/** What had the app's focus when the mouse came to the panel. The browser forgets it. */
let focusInApp: HTMLElement | undefined;

function rememberFocus(): void {
  const page = frame.contentDocument;
  if (page && document.activeElement === frame) focusInApp = focusedElement(page) as HTMLElement | undefined;
}

function focusApp(): void {
  const page = frame.contentDocument;
  frame.contentWindow?.focus();
  // An app that has moved its focus meanwhile knows better.
  if (page && page.activeElement === page.body) focusInApp?.focus({ preventScroll: true });
  focusInApp = undefined;
}

/** The preview's own query goes on to the app, for links such as `?product=ID`. */
function startAddress(): string {
  const url = new URL(document.body.dataset.app ?? 'index.html', location.href);
  if (location.search) url.search = location.search;
  return url.href;
}

/** Undefined on a page of another site, which the browser does not let us look into. */
function sandboxInFrame(): PageSandbox | undefined {
  return frame.contentDocument?.defaultView?.sandbox;
}

function relaunch(): void {
  const start = startAddress();
  const withoutHash = (url = ''): string => url.replace(/#.*/, '');
  // Going to the same page with a hash would only scroll it.
  if (withoutHash(frame.contentDocument?.URL) === withoutHash(start)) frame.contentWindow?.location.reload();
  else frame.src = start;
}

/** Each page in the frame has a sandbox of its own, over the same stored state. */
function attachPanel(): void {
  for (const unmount of unmounts) unmount();
  const sandbox = sandboxInFrame();
  if (sandbox) {
    unmounts = [mountControls(controls, sandbox, relaunch, tab), mountLog(log, sandbox)];
  } else {
    const advice = frame.contentDocument
      ? 'The sandbox is not running in this page. The browser’s console may say why.'
      : 'The app has opened a page of another site. The controls return when the app does.';
    const note = element('div', { class: 'absent' }, element('p', {}, advice), button('Relaunch', relaunch));
    controls.append(note);
    unmounts = [() => note.remove()];
  }
  focusApp();
}

function layOut(): void {
  const legend = LEGEND.map(([keys, meaning]) =>
    element('span', {}, ...keys.map((key) => element('kbd', {}, key)), meaning),
  );
  const screen = element('div', { class: 'screen' }, frame);
  const scaleFrame = (): void => {
    frame.style.transform = `scale(${screen.getBoundingClientRect().width / SCREEN.width})`;
  };
  injectStyles('preview-styles', PREVIEW_STYLES);
  frame.src = startAddress();
  document.body.append(
    element('main', {}, screen, element('p', { class: 'legend' }, ...legend)),
    controls,
    log,
  );
  scaleFrame();
  new ResizeObserver(scaleFrame).observe(screen);
}

// The mouse hands the keys back to the app. Someone who tabs through the panel keeps their place.
let usingMouse = false;
document.addEventListener('mousedown', (event) => {
  usingMouse = true;
  rememberFocus();
  // A button needs no focus to be clicked, so the app need not lose it.
  if ((event.target as Element).closest('button, summary, a')) event.preventDefault();
});
document.addEventListener('keydown', () => {
  usingMouse = false;
});
document.addEventListener('click', ({ target }) => {
  const clicked = target as Element;
  const selectingText = !clicked.closest('button, summary, a') && getSelection()?.isCollapsed === false;
  const stillInUse = selectingText || clicked.closest('select, pre');
  if (usingMouse && !stillInUse) focusApp();
});
document.addEventListener('change', () => usingMouse && focusApp());

frame.addEventListener('load', attachPanel);
if (document.body) layOut();
else document.addEventListener('DOMContentLoaded', layOut);
