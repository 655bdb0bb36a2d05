import { parseObject } from '../dpi/fields.js';
import { charge, isAlreadyOwned } from '../orders.js';
import type { Order, PaymentOutcome } from '../types.js';
import type { World } from '../world.js';
import { type OnError, type WebApiException, webApiException } from './exception.js';
import { readOrder } from './read-order.js';

interface PayData {
  payResult: string;
  payDetail: string;
}

export type BuyItem = (
  appId: string,
  serverType: string,
  paymentDetails: string,
  onsuccess: (data: PayData) => void,
  onerror?: OnError,
) => void;

const PAY_RESULTS: Record<PaymentOutcome, string> = {
  pay: 'SUCCESS',
  cancel: 'CANCEL',
  fail: 'FAILED',
  'lose-result': 'FAILED',
};

export function createBuyItem(world: World): BuyItem {
  let paymentOpen = false;

  function demandPayable(order: Order): void {
    if (!world.status.online) throw webApiException('NetworkError', 'the TV is offline.');
    if (isAlreadyOwned(world, order)) {
      throw webApiException('InvalidStateError', `this customer already has ${order.product.id}.`);
    }
  }

  async function askViewer(order: Order): Promise<PaymentOutcome> {
    const scripted = world.status.nextPayment;
    world.status.nextPayment = null;
    world.save();
    paymentOpen = true;
    try {
      return await (scripted ?? world.options.screens?.payment(order) ?? 'pay');
    } finally {
      paymentOpen = false;
    }
  }

  async function buy(appId: string, serverType: string, json: string): Promise<PayData> {
    if (paymentOpen) throw webApiException('UnknownError', 'another payment is open.');
    let order: Order;
    try {
      order = readOrder(world, appId, serverType, json);
    } catch (error) {
      throw webApiException('InvalidValuesError', (error as Error).message);
    }
    demandPayable(order);
    const outcome = await askViewer(order);

    const request = parseObject(json);
    let invoiceId: string | undefined;
    if (outcome === 'pay' || outcome === 'lose-result') {
      // The network or another TV may have got in while the sheet was open.
      demandPayable(order);
      invoiceId = charge(world, order).invoiceId;
    }
    const response = {
      payResult: PAY_RESULTS[outcome],
      payDetail: JSON.stringify({ ...request, InvoiceID: outcome === 'pay' ? invoiceId : undefined }),
    };
    const summary = `${response.payResult}, ${invoiceId ? 'charged' : 'not charged'} for ${order.product.id}`;
    world.record({ kind: 'webapis', name: 'buyItem', ok: outcome === 'pay', summary, request, response });
    return response;
  }

  return (appId, serverType, json, onsuccess, onerror) => {
    buy(appId, serverType, json).then(onsuccess, (error: WebApiException) => {
      const request = parseObject(json);
      world.record({ kind: 'webapis', name: 'buyItem', ok: false, summary: error.message, request });
      onerror?.(error);
    });
  };
}
