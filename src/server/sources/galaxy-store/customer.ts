import { CheckoutError } from '../../../base/error.js';
import { asText } from '../../../base/fields.js';
import { withTimeout } from '../../../base/timeout.js';
import { isName } from '../../../checkout/ledger/balances.js';
import { isPlaceholderId } from '../../../checkout/ledger/customer-id.js';
import type { Chain } from './chain.js';
import type { CustomerFields } from './facts.js';
import type { GalaxyOrder, GalaxyStoreOptions } from './types.js';

const CUSTOMER_OF_TIMEOUT_MS = 5000;

export interface FoundCustomer {
  customerId: string;
  fromPassThrough?: boolean;
}

/** What the phone app passed with one purchase, by its events and its receipt. */
export function passedWith(purchaseId: string, { facts, purchases }: Chain): CustomerFields {
  const sources: CustomerFields[] = [
    ...facts.filter((fact) => fact.purchaseId === purchaseId),
    purchases.get(purchaseId)?.receipt ?? {},
  ];
  const first = (field: keyof CustomerFields): string | undefined =>
    sources.find((source) => source[field])?.[field];
  return { obfuscatedAccountId: first('obfuscatedAccountId'), passThroughParam: first('passThroughParam') };
}

/**
 * The operator's choice, else an account named for this purchase or the earliest of its chain, else
 * `passThroughParam`. Whoever has the purchase keeps it if nothing names another. The facts are in Samsung's order.
 */
export function findCustomer(
  purchaseId: string,
  chain: Chain,
  usePassThrough: boolean,
): FoundCustomer | undefined {
  const { facts, purchases } = chain;
  const ids = [
    purchaseId,
    ...facts.flatMap((fact) => [fact.replacesId ?? [], fact.purchaseId].flat()),
    ...purchases.keys(),
  ];
  const find = (read: (id: string) => string | null | undefined): string | undefined =>
    [...new Set(ids)].map(read).find((id) => id && isName(id) && !isPlaceholderId(id)) ?? undefined;

  const account =
    find((id) => purchases.get(id)?.assignedTo) ??
    find((id) => purchases.get(id)?.sellerNamed) ??
    find((id) => passedWith(id, chain).obfuscatedAccountId);
  if (account) return { customerId: account };
  const passed = usePassThrough && find((id) => passedWith(id, chain).passThroughParam);
  if (passed) return { customerId: passed, fromPassThrough: true };
  const holder = ids.map((id) => purchases.get(id)?.heldBy).find(Boolean);
  return holder ? { customerId: holder } : undefined;
}

/** Calls the seller's `customerOf`. Resolves to null if that names nobody. */
export async function askSeller(
  customerOf: NonNullable<GalaxyStoreOptions['customerOf']>,
  order: GalaxyOrder,
): Promise<string | null> {
  const answer = await withTimeout('customerOf', Promise.resolve(customerOf(order)), CUSTOMER_OF_TIMEOUT_MS);
  if (answer === undefined || answer === null) return null;
  const customerId = asText(answer);
  if (customerId && isName(customerId)) return customerId;
  throw new CheckoutError(
    'invalid-argument',
    'customerOf must return an ID of 1 to 200 characters, or nothing.',
  );
}
