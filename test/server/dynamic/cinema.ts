import { CATALOG } from '../../support/rig.js';
import { openShop, VIEWER } from '../shop.js';

const usd = (price) => ({ US: { price, currency: 'USD' } });
export const TITLES = [
  {
    id: 'dune_rent',
    title: 'Dune Sea',
    rentalMinutes: 2880,
    entitlement: 'dune',
    prices: { ...usd('3.90'), DE: { price: '3.49', currency: 'EUR' } },
  },
  { id: 'dune_buy', title: 'Dune Sea', entitlement: 'dune', prices: usd('14.99') },
  { id: 'reef_rent', title: 'The Reef', rentalMinutes: 2880, prices: usd('3.90') },
];
export const DYNAMIC = { vod: { shareCategory: 'film', taxCategory: 'video', titles: TITLES } };

/** A shop that sells the titles, and whose sandbox asks it before each charge. */
export async function openCinema(options = {}) {
  const verifyProduct = (request) => cinema.verify(request);
  const catalog = [...CATALOG, { id: 'vod', title: 'Films', type: 'dynamic', price: '1' }];
  const shop = await openShop({ dynamicProducts: DYNAMIC, ...options }, { catalog, verifyProduct });
  let orders = 0;
  const cinema = Object.assign(shop, {
    async verify(request) {
      const body = typeof request === 'string' ? request : JSON.stringify(request);
      return (await shop.server.app.request('/cp/verify', { method: 'POST', body })).json();
    },
    /** Records an order, and what the TV says of it, with no sheet. */
    async order(productId, report?) {
      const orderId = `order-${++orders}`;
      await shop.call('order', { orderId, productId });
      if (report) await shop.call('payment', { orderId, ...report });
      return orderId;
    },
    charge: (price, dynamicProductId = 'any') => shop.sandbox.pay('vod', VIEWER, { price, dynamicProductId }),
    async access() {
      await shop.call('sync');
      const { entitlements } = await shop.server.getEntitlements(VIEWER);
      return Object.values(entitlements)
        .map((entitlement) => entitlement.productId)
        .sort();
    },
  });
  return cinema;
}
