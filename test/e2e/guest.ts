import { test as base, expect, type Page } from '@playwright/test';
import { buildHost } from './host.js';
import { Tv } from './tv.js';

export { expect };

/** A viewer in a seller's own app, which opens our screens. */
class App extends Tv {
  get overlay() {
    return this.page.locator('tizen-checkout-screens');
  }
  override get focused() {
    return this.overlay.locator(':focus');
  }
  override get dialog() {
    return this.overlay.locator('.dialog');
  }
  override button(name: string | RegExp) {
    return this.overlay.getByRole('button', { name, exact: true });
  }
  /** Runs an expression among the page's globals: `checkout`, `screens`, `present`, `heard`, `events`, `results`. */
  run(script: string) {
    return this.page.evaluate(script);
  }
  poll(script: string) {
    return expect.poll(() => this.run(script));
  }

  override async open() {
    await this.launch();
    await this.poll('checkout.getState().status').toBe('ready');
  }

  /** Presses OK on the app's Watch button. */
  async openPaywall() {
    await this.open();
    await this.press('Enter');
    await expect(this.tile('month')).toBeFocused();
  }

  /** Stops the clock that the screens' guards go by, so that a busy machine cannot outwait them. `later` moves it. */
  stopClock() {
    return this.run(
      '{ const now = performance.now(); window.later = 0; performance.now = () => now + later; } 0',
    );
  }

  /** Pays in the sandbox's sheet for the card with focus. */
  async payForCard() {
    await this.press('Enter');
    await expect(this.sheet).toBeVisible();
    await this.press('Enter');
  }
}

/** Every listener on the window and the document, as the browser's debugger lists them. */
export async function listenersOf(page: Page): Promise<string[]> {
  const cdp = await page.context().newCDPSession(page);
  const all = [];
  for (const expression of ['window', 'document']) {
    const { objectId } = (await cdp.send('Runtime.evaluate', { expression })).result;
    const { listeners } = await cdp.send('DOMDebugger.getEventListeners', { objectId });
    all.push(...listeners.map(({ type, useCapture }) => `${expression} ${type} ${useCapture}`));
  }
  return all.sort();
}

export const test = base.extend<{ app: App }, { hostUrl: string }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  hostUrl: [async ({}, use) => use(await buildHost()), { scope: 'worker', timeout: 120_000 }],
  app: async ({ page, hostUrl }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(new App(page, hostUrl));
    expect(errors).toEqual([]);
  },
});
