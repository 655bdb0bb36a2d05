import { CheckoutError } from '../../base/error.js';
import type { Backend } from '../engine/ports.js';
import { sleep } from '../engine/sleep.js';
import { deliveryStatus } from '../ledger/history.js';
import type { Order } from '../ledger/ledger.js';
import type { OfferedProduct } from '../ledger/types.js';
import type { Account } from './account.js';
import type { Catalog } from './catalog.js';
import { requireNotHeld } from './for-sale.js';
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
  account: Account;
  now(): number;
  getState(): CheckoutState;
  confirm?(product: OfferedProduct): boolean;
  /** Throws if somebody else is signed in by now. */
  requireSameAccount(): void;
  setStage(stage: 'sheet' | 'confirming', stopWaiting?: () => void): void;
}

type Result = Omit<PurchaseResult, 'productId'>;

function newOrderId(now: number): string {
  return `${now.toString(36)}-${Math.random().toString(36).slice(2)}`;
}

function resultFromLedger({ statement, error, problems }: Account, orderId: string): Result | undefined {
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

function resultFromSheet({ outcome, error }: PaymentOutcome, account: Account): Result {
  if (outcome === 'paid') return { status: 'pending', error: account.error };
  if (outcome !== 'open') return { status: outcome, error };
  const message = 'The payment sheet did not answer. If the viewer paid, a later sync delivers it.';
  return { status: 'pending', error: new CheckoutError('payment-unconfirmed', message, { retryable: true }) };
}

/** Resolves to what the sheet says, or to `open` once we stop waiting for it. */
function awaitSheet(context: PurchaseContext, order: Order, image?: string): Promise<PaymentOutcome> {
  const { account } = context;
  return new Promise((resolve) => {
    let late = false;
    const stopWaiting = (): void => {
      late = true;
      clearTimeout(timer);
      resolve({ outcome: 'open' });
    };
    const timer = setTimeout(stopWaiting, SHEET_TIMEOUT_MS);
    context.setStage('sheet', stopWaiting);
    context.device.pay(account.customer, order, image).then((answer) => {
      clearTimeout(timer);
      if (late) account.report(order.orderId, answer).then(account.sync.run);
      else resolve(answer);
    });
  });
}

/** Nobody is asked to pay unless we could deliver, and know that they do not have it already. */
async function prepare({ account, catalog }: PurchaseContext, productId: string): Promise<void> {
  // Always afresh: another TV may have bought it, or paid for an invoice that must not be taken for this order's.
  const synced = account.sync.run();
  if (!catalog.fresh || !catalog.products.some((product) => product.id === productId)) {
    await (catalog.refresh.busy() ? catalog.refresh.idle() : catalog.refresh.run());
  }
  await synced;
  if (account.error) throw account.error;
}

function requireForSale(context: PurchaseContext, productId: string): OfferedProduct {
  context.requireSameAccount();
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

/** Takes one product from the sheet to delivery. It throws only before the sheet opens. */
export async function purchase(context: PurchaseContext, productId: string): Promise<Result> {
  const { account } = context;
  await prepare(context, productId);
  const product = requireForSale(context, productId);
  if (context.confirm?.(product) === false) return { status: 'cancelled' };
  const orderId = newOrderId(context.now());
  const { orders } = await account.track(context.backend.placeOrder(account.customer, orderId, product));
  // The order's reply has the latest ledger, where another TV's or a phone's purchase may have landed.
  requireForSale(context, productId);
  const answer = await awaitSheet(
    context,
    orders.find((order) => order.orderId === orderId) as Order,
    product.image,
  );
  context.setStage('confirming');

  // Samsung refuses a price that has changed, so the next try must have the new one.
  if (answer.outcome === 'failed') context.catalog.refresh.run();
  // Whatever the sheet said, the viewer may have been charged.
  if (answer.outcome !== 'open') await account.report(orderId, answer);
  await account.sync.run();
  for (const wait of answer.outcome === 'paid' ? POLL_MS : []) {
    // After a timeout the viewer has waited long enough; the follow-up syncs carry on.
    if (resultFromLedger(account, orderId) || account.error?.code === 'timeout') break;
    await sleep(wait);
    await account.sync.run();
  }
  return resultFromLedger(account, orderId) || resultFromSheet(answer, account);
}
