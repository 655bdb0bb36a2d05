import { Hono } from 'hono';
import type { Sales } from './galaxy-sales.js';

export interface Seller {
  packageName: string;
  accessToken: string;
  serviceAccountId: string;
}

const OUTAGE = { message: 'Sandbox: this call is set to fail' };

function gmt(time: number): string {
  return new Date(time).toISOString().slice(0, 19).replace('T', ' ');
}

/** The receipt and subscription status calls. */
export function galaxyApi(sales: Sales, { packageName, accessToken, serviceAccountId }: Seller): Hono {
  return new Hono()
    .get('/iap/v6/receipt', (c) => {
      if (sales.failing.has('receipt')) return c.json(OUTAGE, 503);
      const purchaseId = c.req.query('purchaseID');
      if (!purchaseId)
        return c.json({ status: 'fail', errorCode: 9153, errorMessage: 'Sandbox: no purchaseID' });
      const payment = sales.payments.get(purchaseId);
      if (!payment || payment.withheld)
        return c.json({ status: 'fail', errorCode: 9135, errorMessage: 'Sandbox: no such order' });
      const { itemId, orderId, order } = payment;
      return c.json({
        status: payment.refunded ? 'cancel' : 'success',
        mode: order.test ? 'TEST' : 'PRODUCTION',
        packageName,
        itemId,
        orderId,
        itemName: order.title,
        purchaseDate: gmt(payment.paidAt),
        paymentAmount: payment.free ? '0.00' : (order.price ?? '0.99'),
        currencyCode: order.currency ?? 'USD',
        consumeYN: order.consumed ? 'Y' : 'N',
        obfuscatedAccountId: order.obfuscatedAccountId,
        passThroughParam: order.passThroughParam,
      });
    })
    .get('/iap/seller/v6/applications/:packageName/purchases/subscriptions/:purchaseId', (c) => {
      if (sales.failing.has('status')) return c.json(OUTAGE, 503);
      const { authorization, 'service-account-id': account, 'content-type': type } = c.req.header();
      if (authorization !== `Bearer ${accessToken}` || account !== serviceAccountId) {
        return c.json({ message: 'Sandbox: wrong credentials' }, 401);
      }
      if (!type?.startsWith('application/json')) {
        return c.json({ message: 'Sandbox: content-type must be application/json' }, 415);
      }
      const plan =
        c.req.param('packageName') === packageName && sales.payments.get(c.req.param('purchaseId'))?.plan;
      if (!plan) return c.json({ message: 'Sandbox: no such subscription' }, 404);
      return c.json({
        subscriptionStatus: plan.active ? 'ACTIVE' : 'CANCEL',
        subscriptionEndDate: `${gmt(plan.endsAt)} GMT`,
        subscriptionFirstPurchaseID: plan.first.purchaseId,
        itemID: plan.first.itemId,
        gracePeriodYN: plan.graceEndsAt ? 'Y' : 'N',
        gracePeriodEndDate: plan.graceEndsAt && `${gmt(plan.graceEndsAt)} GMT`,
      });
    });
}
