import { asText } from '../../../base/fields.js';
import { isName } from '../../../checkout/ledger/balances.js';
import { keyOf } from '../../platform/database/keys.js';
import type { GalaxyDb, GalaxyTables, Purchase } from './tables.js';

// The index of events and purchases, by all that they are looked for by.

type Row = GalaxyTables['galaxy_lookups'];
type Lookup = Pick<Row, 'kind' | 'key'>;

/** The fields, at any depth, that may hold a customer's ID. */
export const CUSTOMER_FIELDS = [
  'obfuscatedAccountId',
  'passThroughParam',
  'assignedTo',
  'sellerNamed',
  'heldBy',
];
const NUMBER_FIELD = /(order|purchase)Id$/i;
const NEEDS_A_PERSON = ['no-customer', 'unknown-item', 'refused'];

/** The customers, order numbers and purchase IDs that a stored JSON text names. */
function namedIn(json: string): Lookup[] {
  const found: Lookup[] = [];
  JSON.parse(json, (field, value) => {
    const text = asText(value) ?? '';
    if (isName(text) && CUSTOMER_FIELDS.includes(field)) found.push({ kind: 'customer', key: text });
    if (isName(text) && NUMBER_FIELD.test(field)) found.push({ kind: 'number', key: text.toLowerCase() });
    return value;
  });
  return found;
}

async function replace(trx: GalaxyDb, owner: Omit<Row, keyof Lookup>, lookups: Lookup[]): Promise<void> {
  await trx
    .deleteFrom('galaxy_lookups')
    .where((eb) => eb.and(owner))
    .execute();
  if (!lookups.length) return;
  await trx
    .insertInto('galaxy_lookups')
    .values(lookups.map(({ kind, key }) => ({ ...owner, kind, key: keyOf(key) })))
    .onConflict((row) => row.doNothing())
    .execute();
}

export function indexEvent(
  trx: GalaxyDb,
  store: string,
  row: { id: string; purchase: string | null; claims: string },
): Promise<void> {
  return replace(trx, { store, purchase: row.purchase ?? '', event: row.id }, namedIn(row.claims));
}

export function indexPurchase(trx: GalaxyDb, store: string, purchase: Purchase): Promise<void> {
  const { purchaseId, outcome, refunded, unlistedItem, keptItem } = purchase;
  const lookups = namedIn(JSON.stringify(purchase));
  if (unlistedItem) lookups.push({ kind: 'unlisted-item', key: unlistedItem });
  if (keptItem) lookups.push({ kind: 'kept-item', key: keptItem });
  if (NEEDS_A_PERSON.includes(outcome) && !refunded) lookups.push({ kind: 'held', key: '' });
  return replace(trx, { store, purchase: keyOf(purchaseId), event: '' }, lookups);
}

/** The keys of the purchases and events that a lookup finds. Either is empty where it finds only the other. */
export function lookUp(
  db: GalaxyDb,
  store: string,
  { kind, key }: Lookup,
  page?: { after: string; limit: number },
): Promise<Pick<Row, 'purchase' | 'event'>[]> {
  const query = db
    .selectFrom('galaxy_lookups')
    .select(['purchase', 'event'])
    .where((eb) => eb.and({ store, kind, key: keyOf(key) }));
  return (
    page ? query.where('purchase', '>', page.after).orderBy('purchase').limit(page.limit) : query
  ).execute();
}
