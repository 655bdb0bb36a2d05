import { element, injectStyles } from '../page/dom.js';
import type { Sandbox } from '../types.js';
import { invoicesPart } from './invoices.js';
import { clockPart, paymentPart, tvPart } from './settings.js';
import { PANEL_STYLES } from './styles.js';
import { action, heading, type Part } from './widgets.js';

/** Between log entries only the clock moves, and it shows minutes. */
const TICK_MS = 5000;
/** A sync, or a seeded history, makes many entries in a row; one redraw serves them all. */
const SETTLE_MS = 30;

function redrawer(section: HTMLElement, part: Part): () => void {
  let shown: string | undefined;
  return () => {
    const showing = JSON.stringify(part.shows());
    if (showing === shown) return;
    shown = showing;
    const focused = document.activeElement;
    const key = section.contains(focused) && focused?.getAttribute('data-key');
    section.textContent = '';
    for (const child of part.draw()) if (child) section.append(child);
    if (!key) return;
    const controls = Array.from(section.querySelectorAll<HTMLElement>('[data-key]'));
    (controls.find((control) => control.dataset.key === key) ?? controls[0])?.focus();
  };
}

/**
 * Draws the sandbox's controls into any page, as native buttons and menus sized in em.
 * Returns the way to take them out.
 */
export function mountControls(parent: HTMLElement, sandbox: Sandbox, relaunch: () => void): () => void {
  injectStyles('sbx-panel-styles', PANEL_STYLES);
  const restarts = element(
    'div',
    { class: 'sbx-inputs' },
    action('Relaunch', relaunch),
    action('Reset', sandbox.reset),
  );
  const root = element('div', { class: 'sbx-panel' }, element('section', {}, heading('Sandbox', restarts)));
  const redraws = [tvPart, clockPart, paymentPart, invoicesPart].map((part) =>
    redrawer(root.appendChild(element('section')), part(sandbox)),
  );

  let queued: number | undefined;
  function redraw(): void {
    queued = undefined;
    for (const one of redraws) one();
  }

  redraw();
  parent.append(root);
  const ticker = window.setInterval(redraw, TICK_MS);
  const unsubscribe = sandbox.subscribe(({ kind, name }) => {
    // A control shows at once: a late redraw could replace a button in the middle of the next click.
    if (kind === 'control' && name !== 'pay') redraw();
    else queued ??= window.setTimeout(redraw, SETTLE_MS);
  });
  return () => {
    window.clearInterval(ticker);
    window.clearTimeout(queued);
    unsubscribe();
    root.remove();
  };
}
