import { createRequire } from 'node:module';
import type { Page } from '@playwright/test';
import { PLANS } from './host.js';

const require = createRequire(import.meta.url);

/** One more than fits side by side. */
const SIX_PLANS = [...PLANS.slice(0, 5), { ...PLANS[3], id: 'week', title: 'Week Pass', price: '5.99' }];

export async function offerSixPlans(page: Page) {
  await page.evaluate(`sandbox.setCatalog(${JSON.stringify(SIX_PLANS)});
    checkout.dispose(); options.products.week = options.products.weekend;
    checkout = TizenCheckout.createCheckout(options); setUpScreens(); checkout.sync()`);
}

/** What TV apps and their libraries do with keys and focus. Each changes the page that `buildHost` makes. */
export const HABITS: Record<string, (page: Page) => Promise<unknown>> = {
  /** As Blits does. */
  'leaves keydown uncancelled': (page) =>
    page.evaluate(`watch.onclick = null; watch.blur();
      document.addEventListener('keydown', ({ keyCode }) => keyCode === 13 && present())`),

  /** As Norigin and Lightning do: a key is down until its keyup comes. */
  'counts keys on the window': (page) =>
    page.evaluate(`watch.onclick = null; watch.blur(); window.down = {};
      addEventListener('keydown', (event) => {
        event.preventDefault();
        if (event.keyCode === 13 && !down[13]) Promise.resolve().then(() => present());
        down[event.keyCode] = true;
      });
      addEventListener('keyup', ({ keyCode }) => delete down[keyCode])`),

  'opens on the press of a pointer': (page) =>
    page.evaluate(
      `addEventListener('mousedown', () => present()); addEventListener('click', () => present())`,
    ),

  async 'traps the focus with focus-trap'(page) {
    await page.addScriptTag({ path: require.resolve('tabbable/dist/index.umd.js') });
    await page.addScriptTag({ path: require.resolve('focus-trap/dist/focus-trap.umd.js') });
    await page.evaluate(`const box = document.body.appendChild(document.createElement('div')); box.append(watch);
      window.trap = focusTrap.createFocusTrap(box, { escapeDeactivates: false, delayInitialFocus: false }).activate(); 0`);
  },

  'takes the focus back on blur': (page) => page.evaluate('watch.onblur = () => watch.focus(); 0'),

  'polls for the focus': (page) => page.evaluate('setInterval(() => watch.focus(), 20)'),
};

/** A player in a frame, which takes the focus when `frame.contentWindow.play.focus()` is called. */
export function addPlayerFrame(page: Page) {
  return page.evaluate(`new Promise((loaded) => {
    window.frame = Object.assign(document.createElement('iframe'), { srcdoc: '<button id="play">Play</button>', onload: () => loaded() });
    document.body.append(frame);
  })`);
}
