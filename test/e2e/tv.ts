import { test as base, expect, type Page } from '@playwright/test';
import { buildStore, demoSettings } from '../support/build-store.js';

export { expect };

export const TYPES = ['subscription', 'limited-period', 'non-consumable', 'consumable'];

/** `count` products, `item_0` onwards, dealt out among `types`. */
export function catalogOf(count: number, types = ['non-consumable']) {
  return Array.from({ length: count }, (_, index) => ({
    id: `item_${index}`,
    title: `Item ${index}`,
    type: types[index % types.length],
    price: '1.99',
    periodMinutes: 60,
    cycle: { unit: 'month', every: 1 },
  }));
}

/** Runs in the page: calls `setUp` between the sandbox's start and the app's. */
function beforeApp(setUp) {
  let value: unknown;
  Object.defineProperty(window, 'CHECKOUT_SANDBOX', {
    get: () => value,
    set(next) {
      value = next;
      setUp(next.options);
    },
  });
}

/** A viewer at the built demo store, opened from file://. */
export class Tv {
  constructor(
    readonly page: Page,
    private readonly demoUrl: string,
  ) {}

  get focused() {
    return this.page.locator(':focus');
  }
  get sheet() {
    return this.page.locator('[data-sandbox-sheet]');
  }
  get notice() {
    return this.page.locator('#app').getByRole('status');
  }
  get dialog() {
    return this.page.locator('#app').getByRole('dialog');
  }
  tile(id: string) {
    return this.page.locator(`[data-item-id="${id}"]`);
  }
  balance(name: string) {
    return this.page.locator(`[data-balance="${name}"]`);
  }
  button(name: string | RegExp) {
    return this.page.locator('#app').getByRole('button', { name, exact: true });
  }

  /** `settings` change the demo's. `setUp`, an arrow function, runs in the page, with the app's options, before the app does. */
  async launch({ settings, setUp }: { settings?: object; setUp?: (options) => void } = {}) {
    if (setUp) await this.page.addInitScript(`(${beforeApp})(${setUp})`);
    const url = settings
      ? (await buildStore({ settings: { ...demoSettings, ...settings } })).url
      : this.demoUrl;
    await this.page.goto(url);
  }

  /** Launches the demo and waits until the viewer's purchases are known. */
  async open() {
    await this.launch();
    await expect(this.balance('coins')).toBeVisible();
  }

  sandbox(control: string, ...args: unknown[]) {
    return this.page.evaluate(([name, values]) => window.sandbox[name](...values), [control, args]);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Keydowns with no keyup and no `repeat` flag, as a TV may send for a held key. */
  hold(keyCode: number, times: number) {
    return this.page.evaluate(
      ([keyCode, times]) => {
        for (let i = 0; i < times; i++) {
          const event = new KeyboardEvent('keydown', { keyCode, bubbles: true, cancelable: true });
          document.activeElement.dispatchEvent(event);
        }
      },
      [keyCode, times],
    );
  }

  /** Presses and releases the remote's Back, which no keyboard has. */
  back() {
    return this.page.evaluate(() => {
      for (const type of ['keydown', 'keyup']) {
        const event = new KeyboardEvent(type, { keyCode: 10009, bubbles: true, cancelable: true });
        document.activeElement.dispatchEvent(event);
      }
    });
  }

  /** Changes the app's stored records of invoices, as damage or another version might, and relaunches. */
  async rewriteInvoices(change: object) {
    await this.page.evaluate(async (change) => {
      const opening = indexedDB.open('tizen-checkout');
      await new Promise((opened) => opening.addEventListener('success', opened));
      const transaction = opening.result.transaction('records', 'readwrite');
      transaction.objectStore('records').openCursor().onsuccess = ({ target: { result: cursor } }) => {
        if (cursor?.key[1] === 'entries') cursor.update({ ...cursor.value, ...change });
        cursor?.continue();
      };
      await new Promise((saved) => transaction.addEventListener('complete', saved));
    }, change);
    await this.page.reload();
  }

  /** Walks from the first tile to the first product of a rail, and pays for it. */
  async pay(rail: number) {
    await this.press(...Array(rail).fill('ArrowDown'), 'Enter', 'Enter');
    await expect(this.sheet).toBeVisible();
    await this.press('Enter');
  }

  async buy(rail: number) {
    await this.pay(rail);
    // OK would open a film.
    await this.dismiss('Thank you', 'Escape');
  }

  async dismiss(text: string, key = 'Enter') {
    await expect(this.dialog).toContainText(text);
    await this.press(key);
    await expect(this.dialog).toBeHidden();
  }

  async openPurchases() {
    await this.press(...Array(4).fill('ArrowUp'), 'ArrowRight');
    await expect(this.button('Purchases')).toBeFocused();
    await this.press('Enter');
  }
}

export const test = base.extend<{ tv: Tv }, { demoUrl: string }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  demoUrl: [async ({}, use) => use((await buildStore()).url), { scope: 'worker', timeout: 120_000 }],
  tv: async ({ page, demoUrl }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(new Tv(page, demoUrl));
    expect(errors).toEqual([]);
  },
});
