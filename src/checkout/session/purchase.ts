import { CheckoutError } from '../../base/error.js';
import type { Backend } from '../engine/ports.js';
import { sleep } from '../engine/sleep.js';
import { requireNotHeld } from '../ledger/for-sale.js';
import { deliveryStatus } from '../ledger/history.js';
import type { Order } from '../ledger/ledger.js';
import { invoicesReplacedBy } from '../ledger/replacements.js';
import type { OfferedProduct, Product } from '../ledger/types.js';
import type { Catalog } from './catalog.js';
import type { CustomerPurchases } from './customer-purchases.js';
import type { OutsideAnswer } from './outside-answer.js';
import type { Device, PaymentOutcome } from './ports.js';
import type { CheckoutState, PurchaseResult } from './types.js';

/** A first purchase includes registering a card on a phone. A later answer is still acted on. */
const SHEET_TIMEOUT_MS = 5 * 60_000;
/** The waits between looks for a paid invoice: about as long as a viewer will watch a spinner. */
const POLL_MS = [500, 1000, 2000];

export interface PurchaseContext {
  backend: Backend;
  device: Device;
  catalog: Catalog;
  purchases: CustomerPurchases;
  outside?: OutsideAnswer;
  now(): number;
  getState(): CheckoutState;
  confirm?(product: OfferedProduct): boolean;
  /** Throws if somebody else is signed in by now. */
  requireSameCustomer(): void;
  setStage(stage: 'sheet' | 'confirming', stopWaiting?: () => void): void;
}

type Result = Omit<PurchaseResult, 'productId'>;

function newOrderId(now: number): string {
  return `${now.toString(36)}-${Math.random().toString(36).slice(2)}`;
}

function resultFromLedger(
  { statement, error, problems }: CustomerPurchases,
  orderId: string,
): Result | undefined {
  const invoiceId = statement?.orders.find((order) => order.orderId === orderId)?.invoiceId;
  const entry = invoiceId && statement?.entries.find((candidate) => candidate.invoiceId === invoiceId);
  if (!entry) return undefined;
  const status = deliveryStatus(entry);
  if (status === 'delivered') return { status, invoiceId };
  if (status === 'pending') return { status, invoiceId, error: error || problems[0] };
  return {
    status: 'failed',
    invoiceId,
    error: new CheckoutError('payment-failed', 'The payment was refunded.'),
  };
}

function resultFromSheet({ outcome, error }: PaymentOutcome, purchases: CustomerPurchases): Result {
  if (outcome === 'paid') return { status: 'pending', error: purchases.error };
  if (outcome !== 'open') return { status: outcome, error };
  const message = 'The payment sheet did not answer. If the viewer paid, a later sync delivers it.';
  return { status: 'pending', error: new CheckoutError('payment-unconfirmed', message, { retryable: true }) };
}

/** Resolves to what the sheet says, or to `open` once we stop waiting for it. */
function awaitSheet(context: PurchaseContext, order: Order, image?: string): Promise<PaymentOutcome> {
  const { purchases } = context;
  return new Promise((resolve) => {
    let late = false;
    const stopWaiting = (): void => {
      late = true;
      clearTimeout(timer);
      resolve({ outcome: 'open' });
    };
    const timer = setTimeout(stopWaiting, SHEET_TIMEOUT_MS);
    context.setStage('sheet', stopWaiting);
    context.device.pay(purchases.customer, order, image).then((answer) => {
      clearTimeout(timer);
      if (late) purchases.report(order.orderId, answer).then(purchases.sync.run);
      else resolve(answer);
    });
  });
}

/** Nobody is asked to pay unless we could deliver, and know that they do not have it already. */
async function prepare(context: PurchaseContext, productId: string): Promise<void> {
  const { backend, purchases, catalog, outside } = context;
  const listed = (): Product | undefined => catalog.products.find((product) => product.id === productId);
  // Always afresh: another TV may have bought it, or paid for an invoice that must not be taken for this order's.
  const synced = purchases.sync.run();
  const asked = outside?.refresh.run();
  if (backend.setsPrices || !catalog.fresh || !listed()) {
    await (catalog.refresh.busy() ? catalog.refresh.idle() : catalog.refresh.run());
  }
  await synced;
  if (purchases.error) throw purchases.error;
  // No plan can cover a consumable, so a slow API does not hold one up.
  if (listed()?.type !== 'consumable') await asked;
}

function requireForSale(context: PurchaseContext, productId: string): OfferedProduct {
  context.requireSameCustomer();
  const product = context.getState().products.find((offer) => offer.id === productId);
  if (!product) {
    throw (
      context.catalog.error ||
      new CheckoutError('unknown-product', `${productId} is not on sale in this country.`)
    );
  }
  requireNotHeld(product);
  return product;
}

/** Throws unless the sheet would sell just what the viewer agreed to. */
async function requireAsAgreed(
  context: PurchaseContext,
  agreed: OfferedProduct,
  order: Order,
): Promise<void> {
  const { id } = agreed;
  if (Number(order.price) !== Number(agreed.price) || order.currency !== agreed.currency) {
    await context.catalog.refresh.run();
    const message = `${id} now costs ${order.price} ${order.currency}. Nothing was charged. Show that, and buy again.`;
    throw new CheckoutError('price-changed', message, { retryable: true });
  }
  // The order's reply has the latest ledger, where another TV's or a phone's purchase may have landed.
  const replaced = invoicesReplacedBy(requireForSale(context, id));
  if (replaced.some((invoiceId) => !order.replaces?.includes(invoiceId))) {
    const message = `The viewer has a plan that this order for ${id} would not cancel. Show that, and buy again.`;
    throw new CheckoutError('already-owned', message, { retryable: true });
  }
}

async function placeOrder(context: PurchaseContext, product: OfferedProduct): Promise<Order> {
  const { backend, purchases } = context;
  const orderId = newOrderId(context.now());
  const replaces = product.plansReplaced && invoicesReplacedBy(product);
  const { orders } = await purchases
    .track(backend.placeOrder(purchases.customer, orderId, product, replaces))
    .catch((error) => {
      // The reply may be all that was lost, and an open order holds back the viewer's next sheet.
      purchases.abandon(orderId);
      throw error;
    });
  const order = orders.find((one) => one.orderId === orderId) as Order;
  try {
    await requireAsAgreed(context, product, order);
  } catch (error) {
    // An order that stayed open would hold back the viewer's next sheet.
    await purchases.report(orderId, { outcome: 'cancelled' });
    throw error;
  }
  return order;
}

/** Takes one product from the sheet to delivery. It throws only before the sheet opens. */
export async function purchase(context: PurchaseContext, productId: string): Promise<Result> {
  const { purchases } = context;
  await prepare(context, productId);
  const product = requireForSale(context, productId);
  if (context.confirm?.(product) === false) return { status: 'cancelled' };
  const order = await placeOrder(context, product);
  const { orderId } = order;
  const answer = await awaitSheet(context, order, product.image);
  context.setStage('confirming');

  // Samsung refuses a price that has changed, so the next try must have the new one.
  if (answer.outcome === 'failed') context.catalog.refresh.run();
  // Whatever the sheet said, the viewer may have been charged.
  if (answer.outcome !== 'open') await purchases.report(orderId, answer);
  await purchases.sync.run();
  for (const wait of answer.outcome === 'paid' ? POLL_MS : []) {
    // After a timeout the viewer has waited long enough; the follow-up syncs carry on.
    if (resultFromLedger(purchases, orderId) || purchases.error?.code === 'timeout') break;
    await sleep(wait);
    await purchases.sync.run();
  }
  return resultFromLedger(purchases, orderId) || resultFromSheet(answer, purchases);
}
