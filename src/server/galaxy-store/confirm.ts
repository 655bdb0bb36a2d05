import { type CheckoutError, toCheckoutError } from '../../dpi/error.js';
import { keyOf } from '../database/key.js';
import type { Books } from './books.js';
import { type Purchase, savePurchase } from './chain.js';
import type { Samsung } from './samsung.js';

/** Longer than both calls can take, after which another instance may take the work over. */
const LEASE_MS = 30_000;
const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 3_600_000;
/** About two minutes, in case a notification outruns its receipt. */
const UNKNOWN_ORDER_RETRIES = 6;
/** How long after its end a subscription that Samsung still calls active is watched for its renewal. */
const RENEWAL_WATCH_MS = 72 * 3_600_000;

/** Takes the purchase off every other instance's list, if it is still due. */
function claim({ store, write }: Books, purchaseId: string, now: number): Promise<Purchase | undefined> {
  return write(async ({ trx }) => {
    const row = await trx
      .selectFrom('galaxy_purchases')
      .select('record')
      .where('store', '=', store)
      .where('purchase', '=', keyOf(purchaseId))
      .where('due_at', 'is not', null)
      .executeTakeFirst();
    const purchase: Purchase | undefined = row && JSON.parse(row.record);
    if (!purchase || (purchase.dueAt ?? 0) > now) return undefined;
    const claimed = { ...purchase, dueAt: now + LEASE_MS, turn: purchase.turn + 1 };
    await savePurchase(trx, store, claimed);
    return claimed;
  });
}

function nextCall({ receipt, status, attempts }: Purchase, failed: boolean, now: number): Partial<Purchase> {
  const endsAt = status?.active ? Math.max(status.endsAt, status.graceEndsAt ?? 0) : 0;
  const unsettled =
    failed ||
    (receipt?.status === 'fail' && attempts < UNKNOWN_ORDER_RETRIES) ||
    (endsAt <= now && now < endsAt + RENEWAL_WATCH_MS);
  if (unsettled) {
    return {
      attempts: attempts + 1,
      dueAt: now + Math.min(FIRST_RETRY_MS * 2 ** attempts, LONGEST_RETRY_MS),
    };
  }
  // Asking again at its end finds a renewal whose notification was lost.
  return { attempts: 0, dueAt: endsAt > now ? endsAt : undefined };
}

/** Asks Samsung about a purchase that is due, and commits the answer. Resolves to why there was none. */
export async function confirm(
  books: Books,
  samsung: Samsung,
  purchaseId: string,
  now: () => number,
): Promise<CheckoutError | undefined> {
  const claimed = await claim(books, purchaseId, now());
  if (!claimed) return undefined;
  let { receipt, status } = claimed;
  let failure: CheckoutError | undefined;
  try {
    if (!receipt || receipt.status === 'fail') receipt = await samsung.receipt(purchaseId);
    if (claimed.startsSubscription && receipt.status !== 'fail') status = await samsung.status?.(purchaseId);
  } catch (cause) {
    failure = toCheckoutError(cause);
  }

  const firstId = status?.firstPurchaseId ?? purchaseId;
  await books.write(({ revise }) =>
    revise([purchaseId, firstId], ({ purchases }) => {
      const [purchase, first] = [purchases.get(purchaseId), purchases.get(firstId)] as [Purchase, Purchase];
      if (purchase.turn !== claimed.turn) return;
      if (!first.receipt) first.dueAt ??= now();
      Object.assign(purchase, { receipt, status });
      Object.assign(purchase, nextCall(purchase, !!failure, now()));
    }),
  );
  return failure;
}
