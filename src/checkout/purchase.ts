import { CheckoutError } from '../dpi/error.js';
import type { Account } from './account.js';
import { deliveryStatus } from './history.js';
import type { Order } from './ledger.js';
import type { Backend, Device, PaymentOutcome } from './ports.js';
import type { Shelf } from './shelf.js';
import { sleep } from './sleep.js';
import type { CheckoutState, Product, PurchaseResult } from './types.js';

/** A first purchase includes registering a card on a phone. A later answer is still acted on. */
const SHEET_TIMEOUT_MS = 5 * 60_000;
/** The waits between looks for a paid invoice: about as long as a viewer will watch a spinner. */
const POLL_MS = [500, 1000, 2000];

export interface Till {
  backend: Backend;
  device: Device;
  shelf: Shelf;
  account: Account;
  now(): number;
  getState(): CheckoutState;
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
function awaitSheet(till: Till, order: Order, image?: string): Promise<PaymentOutcome> {
  const { account } = till;
  return new Promise((resolve) => {
    let late = false;
    const stopWaiting = (): void => {
      late = true;
      clearTimeout(timer);
      resolve({ outcome: 'open' });
    };
    const timer = setTimeout(stopWaiting, SHEET_TIMEOUT_MS);
    till.setStage('sheet', stopWaiting);
    till.device.pay(account.customer, order, image).then((answer) => {
      clearTimeout(timer);
      if (late) account.report(order.orderId, answer).then(account.sync.run);
      else resolve(answer);
    });
  });
}

/** Nobody is asked to pay unless we could deliver, and know that they do not have it already. */
async function prepare({ account, shelf, now }: Till, productId: string): Promise<void> {
  const fresh = (): boolean => now() < account.freshUntil;
  if (!shelf.fresh || !shelf.products.some((product) => product.id === productId)) {
    await (shelf.refresh.busy() ? shelf.refresh.idle() : shelf.refresh.run());
  }
  if (!fresh()) await account.sync.idle();
  if (!fresh()) await account.sync.run();
  if (account.error) throw account.error;
}

function requireForSale(till: Till, productId: string): Product {
  till.requireSameAccount();
  const product = till.getState().products.find((offer) => offer.id === productId);
  if (!product) {
    throw (
      till.shelf.error || new CheckoutError('unknown-product', `${productId} is not on sale in this country.`)
    );
  }
  if (product.owned) throw new CheckoutError('already-owned', `The viewer already has ${productId}.`);
  if (product.pending) throw new CheckoutError('purchase-pending', `${productId} is already paid for.`);
  return product;
}

/** Takes one product from the sheet to delivery. It throws only before the sheet opens. */
export async function purchase(till: Till, productId: string): Promise<Result> {
  const { account } = till;
  await prepare(till, productId);
  const product = requireForSale(till, productId);
  const orderId = newOrderId(till.now());
  const { orders } = await account.track(till.backend.placeOrder(account.customer, orderId, product));
  // The order's reply has the latest ledger, where another TV's or a phone's purchase may have landed.
  requireForSale(till, productId);
  const answer = await awaitSheet(
    till,
    orders.find((order) => order.orderId === orderId) as Order,
    product.image,
  );
  till.setStage('confirming');

  // Samsung refuses a price that has changed, so the next try must have the new one.
  if (answer.outcome === 'failed') till.shelf.refresh.run();
  // Whatever the sheet said, the viewer may have been charged.
  if (answer.outcome !== 'open') await account.report(orderId, answer);
  await account.sync.run();
  for (const wait of answer.outcome === 'paid' ? POLL_MS : []) {
    // After a timeout the viewer has waited long enough; the follow-up syncs carry on.
    if (resultFromLedger(account, orderId) || account.error?.code === 'timeout') break;
    await sleep(wait);
    await account.sync.run();
  }
  const result = resultFromLedger(account, orderId);
  // The invoice may yet turn up, so the next payment looks first.
  if (!result) account.freshUntil = 0;
  return result || resultFromSheet(answer, account);
}
