import { describe } from '../../base/error.js';
import { currentCustomer } from '../page/customer.js';
import type { PageSandbox } from '../page/types.js';
import type { SandboxProduct } from '../types.js';
import { action, enabled, heading, hint, menu, type Part, row } from './widgets.js';

export function phonePart(sandbox: PageSandbox): Part {
  let picked: string | undefined;
  const outcome = hint('The signed-in viewer buys, and Samsung notifies the server.');
  outcome.setAttribute('role', 'status');
  // The Galaxy Store has neither of these types.
  const products = (): SandboxProduct[] =>
    sandbox.catalog().filter(({ type }) => type !== 'limited-period' && type !== 'dynamic');
  const canBuy = (): boolean => currentCustomer(sandbox) !== null && products().length > 0;

  async function buy(id: string): Promise<void> {
    const product = products().find((one) => one.id === id) as SandboxProduct;
    try {
      await sandbox.buyOnPhone?.(product);
      outcome.textContent = `Bought ${product.title} in the Galaxy Store.`;
    } catch (error) {
      outcome.textContent = describe(error);
    }
  }

  return {
    shows: () => [canBuy(), products()],
    draw() {
      if (!sandbox.buyOnPhone) return [];
      const titles = products().map(({ title, id }) => [title, id] as const);
      const product = menu('Galaxy Store item', titles, picked, (id) => {
        picked = id;
      });
      const button = action('Buy on a phone', () => buy(product.value));
      return [heading('Galaxy Store'), row(product, enabled(canBuy(), button)), outcome];
    },
  };
}
