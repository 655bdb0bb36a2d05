import { element, injectStyles } from '../page/dom.js';
import type { PageSandbox } from '../page/types.js';
import { assumptionsPart } from './assumptions.js';
import { consolePart } from './console.js';
import { eventsPart } from './events.js';
import { faultsPart, renewalsPart, sellerFaultsPart, tvFaultsPart } from './faults.js';
import { invoicesPart } from './invoices.js';
import { loginPart, signInPhonePart } from './login.js';
import { controlsIn } from './navigation.js';
import { paymentPart } from './payment.js';
import { phonePart } from './phone.js';
import { clockPart, tvPart } from './settings.js';
import { PANEL_STYLES } from './styles.js';
import { warningsPart } from './warnings.js';
import { webPlansPart } from './web-plans.js';
import { action, heading, type Part, row, segments } from './widgets.js';

/** The clock, the warnings and the server's events change with no log entry. */
const TICK_MS = 500;
/** A sync, or a seeded history, makes many entries in a row; one redraw serves them all. */
const REDRAW_DELAY_MS = 30;

const PAGES = {
  Store: [consolePart, tvPart, clockPart, paymentPart, phonePart, eventsPart, invoicesPart],
  Faults: [faultsPart, tvFaultsPart, renewalsPart, sellerFaultsPart],
  Assumptions: [assumptionsPart],
  'Web & login': [loginPart, webPlansPart, clockPart],
};
type PageName = keyof typeof PAGES;

/** The caller keeps it, so that the tab stays open when the app relaunches. */
export interface OpenTab {
  name: PageName;
}

/** Faults outlast a relaunch, so their tab says when any is in force. */
function faultCount(sandbox: PageSandbox): number {
  const { storage, tvClockError, renewalDelay } = sandbox.status();
  const others = [
    storage !== 'working',
    tvClockError !== 0,
    renewalDelay !== 0,
    sandbox.login.fault(),
    sandbox.web.fault(),
  ];
  return sandbox.faults().length + others.filter(Boolean).length;
}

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
    const controls = controlsIn(section);
    (controls.find((control) => control.dataset.key === key) ?? controls[0])?.focus();
  };
}

/**
 * Draws the sandbox's controls into any page, as native buttons and menus sized in em.
 * Returns the way to take them out.
 */
export function mountControls(
  parent: HTMLElement,
  sandbox: PageSandbox,
  relaunch: () => void,
  tab: OpenTab = { name: 'Store' },
): () => void {
  injectStyles('sbx-panel-styles', PANEL_STYLES);
  let redraws: (() => void)[] = [];
  const top = element('section');
  const root = element('div', { class: 'sbx-panel' }, top);
  const redrawTop = redrawer(top, {
    shows: () => [tab.name, faultCount(sandbox)],
    draw() {
      const names = Object.keys(PAGES) as PageName[];
      const tabs = segments(
        'Page',
        names.map((name) => [name, name]),
        tab.name,
        showPage,
      );
      const count = faultCount(sandbox);
      if (count > 0)
        tabs.children[names.indexOf('Faults')]?.append(element('span', { class: 'sbx-count' }, `${count}`));
      return [
        heading('Sandbox', row(action('Relaunch', relaunch), action('Reset', sandbox.reset))),
        row(tabs),
      ];
    },
  });

  function showPage(name: PageName): void {
    tab.name = name;
    while (top.nextSibling) top.nextSibling.remove();
    redraws = [warningsPart, signInPhonePart, ...PAGES[name]].map((part) =>
      redrawer(root.appendChild(element('section')), part(sandbox)),
    );
    redraw();
  }

  let queued: number | undefined;
  function redraw(): void {
    queued = undefined;
    for (const one of [redrawTop, ...redraws]) one();
  }

  showPage(tab.name);
  root.addEventListener('change', redraw);
  parent.append(root);
  const ticker = window.setInterval(redraw, TICK_MS);
  const unsubscribe = sandbox.subscribe(({ kind, name }) => {
    // A control shows at once: a late redraw could replace a button in the middle of the next click.
    if (kind === 'control' && name !== 'pay') redraw();
    else queued ??= window.setTimeout(redraw, REDRAW_DELAY_MS);
  });
  return () => {
    window.clearInterval(ticker);
    window.clearTimeout(queued);
    unsubscribe();
    root.remove();
  };
}
