// The entry of preview.js: the store in a frame, with the sandbox's controls and log around it.
import { element, injectStyles } from './page/dom.js';
import { mountControls } from './panel/controls.js';
import { mountLog } from './panel/log.js';
import { PREVIEW_STYLES } from './panel/preview-styles.js';

const LEGEND: [keys: string[], meaning: string][] = [
  [['←', '↑', '↓', '→'], 'Move'],
  [['Enter'], 'OK'],
  [['Esc', 'Backspace'], 'Back'],
];

const frame = element('iframe', { src: 'index.html', title: 'The store' });
const controls = element('aside', { 'aria-label': 'Sandbox controls' });
const log = element('footer');
let unmounts: (() => void)[] = [];

function focusStore(): void {
  frame.contentWindow?.focus();
}

/** Each launch of the store has a sandbox of its own, over the same stored state. */
function attach(): void {
  for (const unmount of unmounts) unmount();
  const store = frame.contentWindow;
  if (store?.sandbox) {
    const relaunch = (): void => store.location.reload();
    unmounts = [mountControls(controls, store.sandbox, relaunch), mountLog(log, store.sandbox)];
  } else {
    const advice = 'The sandbox is not running in this page. The browser’s console may say why.';
    const note = controls.appendChild(element('p', { class: 'absent' }, advice));
    unmounts = [() => note.remove()];
  }
  focusStore();
}

function layOut(): void {
  const legend = LEGEND.map(([keys, meaning]) =>
    element('span', {}, ...keys.map((key) => element('kbd', {}, key)), meaning),
  );
  injectStyles('preview-styles', PREVIEW_STYLES);
  document.body.append(
    element('main', {}, frame, element('p', { class: 'legend' }, ...legend)),
    controls,
    log,
  );
}

// The mouse hands the keys back to the store. Someone who tabs through the panel keeps their place.
let usingMouse = false;
document.addEventListener('mousedown', () => {
  usingMouse = true;
});
document.addEventListener('keydown', () => {
  usingMouse = false;
});
document.addEventListener('click', ({ target }) => {
  const stillInUse = (target as Element).closest('select, pre');
  if (usingMouse && !stillInUse) focusStore();
});
document.addEventListener('change', () => usingMouse && focusStore());

frame.addEventListener('load', attach);
if (document.body) layOut();
else document.addEventListener('DOMContentLoaded', layOut);
