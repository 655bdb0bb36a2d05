import { currentCustomer } from '../page/customer.js';
import type { PageSandbox } from '../page/types.js';
import { localPrice, MARKETS } from '../prices.js';
import type { SandboxProduct } from '../types.js';
import { PHONE_PATH, type PhonePurchase } from './messages.js';

/** Buys in the Galaxy Store, which the preview plays in Node. For `null`, the purchase names no customer. */
export async function buyOnPhone(
  sandbox: PageSandbox,
  send: typeof fetch,
  product: SandboxProduct,
  customerId = currentCustomer(sandbox),
): Promise<void> {
  const { country } = sandbox.status();
  const market = MARKETS.get(country);
  const purchase: PhonePurchase = {
    itemId: product.id,
    obfuscatedAccountId: customerId ?? undefined,
    title: product.title,
    price: market ? localPrice(product, country, market) : product.price,
    currency: market?.currency,
    cycle: product.type === 'subscription' ? product.cycle : undefined,
  };
  const { ok, status } = await send(PHONE_PATH, { method: 'POST', body: JSON.stringify(purchase) });
  if (!ok) throw new Error(`The server answered ${status}.`);
}
