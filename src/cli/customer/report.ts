import { isoTime as time } from '../../server/core/customers/record.js';
import type {
  CustomerHoldings,
  CustomerRecord,
  Operations,
  PurchaseRecord,
  StoredEvent,
} from '../../server/index.js';
import type { Call } from './actions.js';

type Result<Name extends keyof Operations> = Awaited<ReturnType<Operations[Name]>>;
type Report<Of> = (result: Of, request: Call['request']) => string[];

/** Text from DPI or a TV must not be able to drive the operator's terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, '\ufffd');

/** JSON escapes the lower control characters itself. */
export function printableJson(value: object): string {
  return JSON.stringify(value, null, 2).replace(
    /[\x7f-\x9f]/g,
    (one) => `\\u00${one.charCodeAt(0).toString(16)}`,
  );
}

export function section(heading: string, rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const lines = rows.map((row) =>
    `  ${row.map((cell, column) => printable(cell).padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd(),
  );
  return [heading, ...(lines.length ? lines : ['  none'])].join('\n');
}

function sale({ invoiceId, orderedAt, itemId, price, currency }: PurchaseRecord): string[] {
  return [invoiceId, time(orderedAt), itemId, `${price} ${currency}`];
}

function terms({ grant, subscription }: PurchaseRecord): string {
  return grant?.credit ? `+${grant.credit.amount} ${grant.credit.balance}` : (subscription?.status ?? '');
}

function candidates(heldFor: string[] = []): string {
  return heldFor.length ? `may be for ${heldFor.join(', ')}` : 'fits no order';
}

function holdings({ entitlements, balances, syncedAt }: CustomerHoldings): string[] {
  const access = Object.values(entitlements).map(({ name, endsAt }) => [
    name,
    endsAt ? `until ${time(endsAt)}` : 'for good',
  ]);
  return [
    `Last sync with DPI: ${syncedAt ? time(syncedAt) : 'never'}`,
    section('Entitlements', access),
    section(
      'Balances',
      Object.entries(balances).map(([name, amount]) => [name, `${amount}`]),
    ),
  ];
}

function customer(record: CustomerRecord): string[] {
  const { customerId, country, nextRefreshAt, purchases, orders, spends, timeline } = record;
  const refresh = nextRefreshAt
    ? time(nextRefreshAt)
    : country
      ? 'none needed'
      : 'none until the country is known';
  const invoices = purchases
    .filter(({ status }) => status !== 'held')
    .map((one) => [...sale(one), one.status, terms(one)]);
  const held = purchases
    .filter(({ status }) => status === 'held')
    .map((one) => [...sale(one), candidates(one.heldFor)]);
  const unpaid = orders
    .filter((order) => order.dynamic && !order.invoiceId)
    .map(({ itemId, placedAt, price, currency, outcome }) => [
      itemId,
      time(placedAt),
      `${price} ${currency}`,
      outcome,
    ]);
  const spent = spends.map(({ requestId, spentAt, amount, balance }) => [
    requestId,
    time(spentAt),
    `-${amount} ${balance}`,
  ]);
  // Spends have their own section, and would bury the rest.
  const history = timeline
    .filter(({ type }) => type !== 'spend')
    .map(({ at, type, text }) => [time(at), type, text]);
  return [
    `Customer: ${printable(customerId)}\nCountry: ${country ?? 'unknown'}\nNext refresh: ${refresh}`,
    ...holdings(record),
    section('Invoices', invoices),
    section('Spends', spent),
    section('Held invoices', held),
    section('Orders for titles with no invoice', unpaid),
    section('Timeline', history),
  ];
}

function eventRow({ id, timestamp, type, data, unsent }: StoredEvent): string[] {
  const state = unsent
    .map(({ to, status, error }) => `${to} ${status}${error ? `: ${error}` : ''}`)
    .join('; ');
  return [id, timestamp, type, data.customerId, data.productId, state];
}

function erasure({ erased, plans, keptFor }: Result<'erase'>, { dryRun }: Call['request']): string[] {
  const rows = (wanted: boolean): string[][] =>
    plans
      .filter(({ cancelled }) => cancelled === wanted)
      .map((one) => [one.invoiceId, one.title, one.billedBy ?? one.source]);
  const outcome = erased ? 'Erased.' : 'There was no such customer. Check DATABASE_URL and DPI_ZONE.';
  const lists: [string, string[][]][] = [
    [dryRun ? 'Plans that would be cancelled' : 'Plans that were cancelled', rows(true)],
    [dryRun ? 'Plans that would go on charging' : 'Plans that go on charging', rows(false)],
    ['Their ID is kept for these transferred invoices, which DPI knows by it', keptFor.map((id) => [id])],
  ];
  return [
    dryRun ? 'A dry run: nothing was erased.' : outcome,
    ...lists.filter(([, list]) => list.length).map(([heading, list]) => section(heading, list)),
  ];
}

function transfer(
  { moved, loses, gains, overlaps }: Result<'transfer'>,
  { dryRun }: Call['request'],
): string[] {
  const list = (heading: string, names: string[]): string =>
    section(
      heading,
      names.map((name) => [name]),
    );
  if (!moved && !dryRun) return ['Nothing was moved: it had been done already.'];
  return [
    moved ? 'Moved.' : 'A dry run: nothing was moved.',
    list('The old owner loses', loses),
    list('The new owner gains', gains),
    ...(overlaps.length ? [list('The new owner is billed twice, as they also pay for', overlaps)] : []),
  ];
}

/** An operation that is not here prints its JSON. */
const REPORTS: { [Name in keyof Operations]?: Report<Result<Name>> } = {
  customer,
  entitlements: holdings,
  search: ({ matches, indexing }) => [
    section(
      'Matches',
      matches.map(({ customerId = '(no customer yet)', kind, id }) => [customerId, kind, id]),
    ),
    ...(indexing
      ? ['Customers from before the upgrade are still being indexed, so some may be missing.']
      : []),
  ],
  explain: ({ answer: { headline, findings } }) => [
    printable(headline),
    ...findings.map(({ text, advice }) => `${printable(text)}\n  ${printable(advice)}`),
  ],
  overview: ({ attention, more }) => [
    section(
      'What needs a person',
      attention.map(({ kind, customerId = '', id = '', text }) => [kind, customerId, id, text]),
    ),
    ...(more.length ? [`There are more of: ${more.join(', ')}. Raise --limit to see them.`] : []),
  ],
  audit: ({ entries }) => [
    section(
      'Audit log',
      entries.map(({ at, actor, operation, customerId, erased, reason = '', details }) => [
        time(at),
        actor,
        operation,
        customerId ?? (erased ? '(erased)' : ''),
        reason,
        JSON.stringify(details),
      ]),
    ),
  ],
  refresh: (result) => [
    ...holdings(result),
    section(
      'Problems',
      result.problems.map(({ code, message }) => [code, message]),
    ),
  ],
  grant: holdings,
  revoke: holdings,
  spend: holdings,
  cancel: (result) => ['The subscription will not renew.', ...holdings(result)],
  settle: holdings,
  galaxyAssign: holdings,
  erase: erasure,
  transfer,
  noCountry: ({ customerIds }) => [
    section(
      'Customers with no country',
      customerIds.map((id) => [id]),
    ),
  ],
  events: ({ events }) => [section('Events', events.map(eventRow))],
  resend: ({ resent }) => [`Events that the server will send again: ${resent}`],
  held: ({ invoices }) => [
    section(
      'Held invoices',
      invoices.map((one) => [
        one.customerId,
        one.invoiceId,
        time(one.orderedAt),
        `${one.price} ${one.currency}`,
        candidates(one.heldFor),
      ]),
    ),
  ],
  galaxyEvents: ({ events }) => [
    section(
      'Galaxy Store events',
      events.map((one) => [
        one.id,
        time(one.signedAt),
        one.name,
        one.outcome,
        one.purchaseId ?? '',
        one.customerId ?? '',
      ]),
    ),
  ],
  walletCards: ({ cards }) => [
    section(
      'Wallet cards',
      cards.map(({ cardId, refId, event, signedAt }) => [cardId, refId, event, time(signedAt)]),
    ),
  ],
};

/** An operation's result, for the operator to read. */
export function describeResult({ operation, request }: Call, result: object): string {
  const report = REPORTS[operation as keyof Operations] as Report<object> | undefined;
  return report ? report(result, request).join('\n\n') : printableJson(result);
}
