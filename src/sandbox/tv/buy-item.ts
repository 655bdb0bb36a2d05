import { parseObject } from '../dpi/fields.js';
import { blockingPurchase, charge } from '../orders.js';
import { PAYMENT_OUTCOMES, type PaymentOutcome } from '../outcomes.js';
import type { SandboxState } from '../sandbox-state.js';
import type { Order } from '../types.js';
import { type WebApiException, webApiException } from './exception.js';
import type { BuyItem, PayData } from './mock-types.js';
import { readOrder } from './read-order.js';
import { sellerAgrees } from './verify-product.js';

interface Ending {
  outcome: PaymentOutcome;
  order: Order;
  invoiceId?: string;
}

export function createBuyItem(state: SandboxState): BuyItem {
  let paymentOpen = false;

  function demandPayable(order: Order): void {
    if (!state.status.online) throw webApiException('NetworkError', 'the TV is offline.');
    const held = blockingPurchase(state, order);
    if (held) throw webApiException('InvalidStateError', `this customer already has ${held.itemId}.`);
  }

  function takeScripted(): PaymentOutcome | null {
    const scripted = state.status.nextPayment;
    state.status.nextPayment = null;
    state.save();
    return scripted;
  }

  async function settle(order: Order): Promise<Ending> {
    const outcome = await (takeScripted() ?? state.options.screens?.payment(order) ?? 'pay');
    if (!PAYMENT_OUTCOMES[outcome].charges) return { outcome, order };
    if (order.dynamic && !(await sellerAgrees(state, order))) return { outcome: 'fail', order };
    // The network or another TV may have got in while the sheet was open.
    demandPayable(order);
    const invoice = charge(state, order);
    if (outcome === 'listed-late') invoice.listedAt = state.now() + state.status.listingDelay;
    return { outcome, order, invoiceId: invoice.invoiceId };
  }

  async function buy(appId: string, serverType: string, json: string): Promise<Ending> {
    if (paymentOpen) throw webApiException('UnknownError', 'another payment is open.');
    let order: Order;
    try {
      order = readOrder(state, appId, serverType, json);
    } catch (error) {
      throw webApiException('InvalidValuesError', (error as Error).message);
    }
    demandPayable(order);
    paymentOpen = true;
    try {
      return await settle(order);
    } finally {
      paymentOpen = false;
    }
  }

  return (appId, serverType, json, onsuccess, onerror) => {
    const request = parseObject(json);
    const record = (ok: boolean, summary: string, response?: PayData): void =>
      state.record({ kind: 'webapis', name: 'buyItem', ok, summary, request, response });

    function report({ outcome, order, invoiceId }: Ending): void {
      const { answer } = PAYMENT_OUTCOMES[outcome];
      const money = `${invoiceId ? 'charged' : 'not charged'} for ${order.product.id}`;
      if (answer === 'none') {
        record(false, `No callback, ${money}`);
      } else if (answer === 'error' || answer === 'throw') {
        record(false, `Error callback, ${money}`);
        onerror?.(webApiException('UnknownError', 'the payment ended in an error, as asked.'));
      } else {
        const InvoiceID = answer === 'SUCCESS' && outcome !== 'no-invoice-id' ? invoiceId : undefined;
        const response = { payResult: answer, payDetail: JSON.stringify({ ...request, InvoiceID }) };
        record(answer === 'SUCCESS', `${answer}, ${money}`, response);
        onsuccess(response);
        if (outcome === 'double-callback') Promise.resolve({ ...response }).then(onsuccess);
      }
    }

    if (state.status.nextPayment === 'throw') {
      takeScripted();
      record(false, 'Threw, not charged');
      throw webApiException('UnknownError', 'buyItem threw, as asked.');
    }
    buy(appId, serverType, json).then(report, (error: WebApiException) => {
      record(false, error.message);
      onerror?.(error);
    });
  };
}
