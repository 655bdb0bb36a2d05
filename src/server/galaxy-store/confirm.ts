import { type CheckoutError, toCheckoutError } from '../../base/error.js';
import type { Chain, Purchase } from './chain.js';
import { askSeller, passedWith } from './customer.js';
import type { Samsung } from './samsung.js';
import type { GalaxyStoreOptions } from './types.js';
import type { Writer } from './writer.js';

const HOUR_MS = 3_600_000;
const FIRST_RETRY_MS = 2000;
/** About three days of calls. After that, an order that Samsung does not know is asked about once a day. */
const UNKNOWN_ORDER_FREQUENT_CALLS = 82;
/** How long after its end a subscription that Samsung still calls active is watched for its renewal. */
const RENEWAL_WATCH_MS = 72 * HOUR_MS;

export interface ConfirmContext extends Pick<GalaxyStoreOptions, 'customerOf'> {
  writer: Writer;
  samsung: Samsung;
  now(): number;
}

function nextCall({ receipt, status, attempts }: Purchase, failed: boolean, now: number): Partial<Purchase> {
  const endsAt = status?.active ? Math.max(status.endsAt, status.graceEndsAt ?? 0) : 0;
  const unknown = receipt?.status === 'fail';
  if (failed || unknown || (endsAt <= now && now < endsAt + RENEWAL_WATCH_MS)) {
    const longest = !failed && unknown && attempts >= UNKNOWN_ORDER_FREQUENT_CALLS ? 24 * HOUR_MS : HOUR_MS;
    return { attempts: attempts + 1, dueAt: now + Math.min(FIRST_RETRY_MS * 2 ** attempts, longest) };
  }
  // Asking again at its end finds a renewal whose notification was lost.
  return { attempts: 0, dueAt: endsAt > now ? endsAt : undefined };
}

/** Puts the answers of Samsung and the seller in `purchase`. One call that fails does not stop the others. */
async function ask(
  { samsung, customerOf, now }: ConfirmContext,
  purchase: Purchase,
  chain: Chain,
): Promise<void> {
  const { purchaseId } = purchase;
  if (!purchase.receipt || purchase.receipt.status === 'fail')
    purchase.receipt = await samsung.receipt(purchaseId);
  const { status: receiptStatus, orderId, itemId } = purchase.receipt;
  if (receiptStatus === 'fail') return;

  async function askStatus(): Promise<void> {
    if (!purchase.startsSubscription || !samsung.status) return;
    const askedAt = now();
    purchase.status = { ...(await samsung.status(purchaseId)), askedAt };
  }
  async function askCustomer(): Promise<void> {
    if (!customerOf || purchase.sellerNamed || purchase.assignedTo) return;
    purchase.sellerNamed = await askSeller(customerOf, {
      purchaseId,
      orderId,
      itemId,
      ...passedWith(purchaseId, chain),
    });
  }
  for (const call of await Promise.allSettled([askStatus(), askCustomer()])) {
    if (call.status === 'rejected') throw call.reason;
  }
}

/** Asks about a purchase of this chain, and commits the answers and the next call. Resolves to why one is missing. */
export async function confirm(
  context: ConfirmContext,
  asked: Purchase,
  chain: Chain,
): Promise<CheckoutError | undefined> {
  const { writer, now } = context;
  const failure = await ask(context, asked, chain).then(() => undefined, toCheckoutError);
  const { purchaseId, receipt, status, sellerNamed, turn } = asked;
  // A status of unknown age that cannot be renewed must not overrule the events.
  if (status && !status.askedAt) status.outdated = true;

  const firstId = status?.firstPurchaseId ?? purchaseId;
  await writer.write(({ revise }) =>
    revise([purchaseId, firstId], ({ purchases }) => {
      const [purchase, first] = [purchases.get(purchaseId), purchases.get(firstId)] as [Purchase, Purchase];
      if (purchase.turn !== turn) return;
      if (!first.receipt) first.dueAt ??= now();
      Object.assign(purchase, { receipt, status, sellerNamed, turn: turn + 1 });
      Object.assign(purchase, nextCall(purchase, !!failure, now()));
    }),
  );
  return failure;
}
