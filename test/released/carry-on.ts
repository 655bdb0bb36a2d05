import { expect } from 'vitest';
import type { Checkout } from '../../src/index.js';
import type { Sandbox } from '../../src/sandbox/index.js';
import { type Folder, HOUR, type Release, reportedFor } from './fixtures.js';

/** Goes on using a TV that has just synced the release's data: nothing may be credited or spent twice. */
export async function expectToCarryOn(
  tv: Checkout,
  sandbox: Sandbox,
  folder: Folder,
  release: Release,
): Promise<void> {
  const before = reportedFor(folder, release).tv;
  const start = Number(before.balances.gold);
  const gold = () => tv.getState().balances.gold;
  const unapplied = () => sandbox.invoices().filter(({ applied }) => !applied);

  // The coins that the release credited but could not apply are applied, and not credited again.
  expect(tv.getState()).toMatchObject({ ...before, stale: false });
  // Without a server, the catalog's dynamic product cannot be sold.
  expect(tv.getState().problems.filter(({ code }) => code !== 'unknown-product-type')).toEqual([]);
  expect(unapplied()).toMatchObject([{ listedAt: expect.any(Number) }]);

  // The pending order's invoice turns up, and takes the order's place in the history.
  sandbox.advanceClock(2 * HOUR);
  const { history } = await tv.sync();
  expect(gold()).toBe(start + 100);
  expect(history).toMatchObject([{ productId: 'coins', status: 'delivered' }, ...before.history.slice(1)]);
  expect(unapplied()).toEqual([]);

  expect(await tv.spend('gold', 30, 'spend-1')).toBe(start + 100);
  await expect(tv.spend('gold', 6, 'spend-2')).rejects.toMatchObject({ code: 'request-id-reused' });
  expect(await tv.spend('gold', 7, 'new-spend')).toBe(start + 93);
  expect(await tv.buy('coins')).toMatchObject({ status: 'delivered' });
  expect(await tv.buy('film')).toMatchObject({ status: 'failed', error: { code: 'already-owned' } });
  expect(gold()).toBe(start + 193);

  // The oldest coins are refunded, and DPI forgets that the others were applied.
  const [oldest, ...others] = sandbox
    .invoices()
    .filter(({ itemId, refunded }) => itemId === 'coins' && !refunded);
  sandbox.refund(String(oldest?.invoiceId));
  for (const { invoiceId } of others) sandbox.unapply(invoiceId);
  await tv.sync();
  expect(gold()).toBe(start + 93);

  await tv.cancelSubscription('month');
  expect(tv.getState().entitlements.premium?.subscription).toMatchObject({ renews: false });
}
