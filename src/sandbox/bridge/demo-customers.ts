import type { Requests } from '../../checkout/engine/wire.js';
import { zoneOf } from '../orders.js';
import { subscribeOnWeb } from '../page/customer.js';
import type { PageSandbox } from '../page/types.js';
import { SERVER_PATH } from './messages.js';
import { buyOnPhone } from './phone.js';

/** The customers that the support console is tried on, named for why they would call. */
export const DEMO_CUSTOMERS = {
  subscriber: 'demo-subscriber',
  cannotWatch: 'demo-cannot-watch',
  chargedTwice: 'demo-charged-twice',
  oldAccount: 'demo-old-account',
  newAccount: 'demo-new-account',
  refunded: 'demo-refunded',
};

/** Makes their purchases, once, through the calls that their own TVs would make. */
export async function addDemoCustomers(sandbox: PageSandbox, send: typeof fetch): Promise<void> {
  const { subscriber, cannotWatch, chargedTwice, oldAccount, newAccount, refunded } = DEMO_CUSTOMERS;
  const catalog = sandbox.catalog().filter(({ type }) => type !== 'dynamic');
  const plan = catalog.find(({ type }) => type === 'subscription');
  const film = catalog.find(({ type }) => type === 'non-consumable');
  const main = plan ?? film ?? catalog[0];
  if (!main || sandbox.invoices(subscriber).length > 0) return;

  async function call<Name extends keyof Requests>(
    name: Name,
    customerId: string,
    fields: Requests[Name],
  ): Promise<void> {
    const { country, serverType } = sandbox.status();
    const token = sandbox.app.usesLogin ? await sandbox.login.tokenFor(customerId) : customerId;
    const reply = await send(`${SERVER_PATH}/v1/${name}`, {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
      body: JSON.stringify({
        appId: sandbox.appId,
        zone: zoneOf(serverType),
        country,
        customerId,
        ...fields,
      }),
    });
    if (!reply.ok) throw new Error(`The server refused ${name} for ${customerId}: ${await reply.text()}`);
  }
  const sync = (customerId: string): Promise<void> => call('sync', customerId, { resting: [] });

  // First, since it charges nothing: while the TV is offline or in the wrong zone, it fails and can be tried again.
  await sync(newAccount);

  const orderId = 'demo-order';
  await call('order', cannotWatch, { orderId, productId: main.id });
  await call('payment', cannotWatch, { orderId, outcome: 'paid', reportedInvoiceId: 'SB0999000001' });

  for (const customerId of [subscriber, oldAccount, chargedTwice]) {
    sandbox.pay(main.id, customerId);
    await sync(customerId);
  }
  if (plan) subscribeOnWeb(sandbox, plan, chargedTwice);
  else sandbox.pay(main.id, chargedTwice);
  await sync(chargedTwice);

  const invoiceId = sandbox.pay((film ?? main).id, refunded);
  await sync(refunded);
  sandbox.refund(invoiceId);
  await sync(refunded);

  // It names no customer, so the server holds it for an agent.
  if (film) await buyOnPhone(sandbox, send, film, null);
}
