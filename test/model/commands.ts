import fc from 'fast-check';

export const ACCOUNTS = ['ann', 'bob'];
const HOUR = 3_600_000;

const account = fc.constantFrom(...ACCOUNTS);
const item = fc.constantFrom('coins', 'coins', 'coins', 'film', 'pass', 'week');
/** Picks one of the payments made so far, by remainder. */
export const which = fc.nat(20);
export const command = (type, fields = {}) =>
  fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });

export const NETWORK = [
  'network-error',
  'lost-reply',
  'hang',
  'refuse',
  'html-error',
  'html-page',
  'cut-off-json',
];
const fault = fc.oneof(
  fc.tuple(
    fc.constantFrom('cont/list', 'invoice/list', 'invoice/verify', 'invoice/apply', 'invoice/apply'),
    fc.constantFrom(...NETWORK),
  ),
  fc.tuple(
    fc.constant('invoice/list'),
    fc.constantFrom('bad-check-value', 'endless-pages', 'strings', 'repeated-row', 'unreadable-row'),
  ),
  fc.constant(['invoice/verify', 'other-invoice']),
);

/** What the world does to the app. Each takes no time, so it can also strike in the middle of a call. */
const worldEvents = [
  ...[1, 2, 3, 4].map(() => command('crash')),
  command('switch', { account }),
  command('refund', { which }),
  command('unapply', { which }),
  command('pay', { item }),
  command('network', { online: fc.boolean() }),
  command('disk', { failures: fc.integer({ min: 1, max: 3 }) }),
  command('overlap'),
];

const appCommands = [
  ...[1, 2, 3].map(() =>
    command('buy', {
      item,
      charged: fc.constantFrom(true, true, true, false),
      says: fc.constantFrom('paid', 'paid', 'paid', 'failed', 'cancelled', 'nothing'),
    }),
  ),
  ...[1, 2].map(() => command('spend', { amount: fc.integer({ min: 1, max: 150 }) })),
  command('spendAgain', { which }),
  command('sync'),
  command('fault', { fault, times: fc.integer({ min: 1, max: 4 }) }),
  command('renew', { which }),
  command('failRenewal', { which }),
  command('wait', { ms: fc.integer({ min: 1, max: 96 }).map((hours) => hours * HOUR) }),
  command('setClock', { error: fc.constantFrom(0, -2 * HOUR, -1000 * HOUR, 2 * HOUR, 1000 * HOUR) }),
  command('delayRenewals', { ms: fc.constantFrom(0, 6 * HOUR, 120 * HOUR), announced: fc.boolean() }),
  command('nearRenewal', { which, past: fc.constantFrom(-HOUR, HOUR, 96 * HOUR) }),
  command('buyWhileOverdue', { which }),
  command('secondTv', { item: fc.constantFrom('film', 'pass', 'week', undefined) }),
  command('age'),
  command('audit'),
];

/** Steps, each with what strikes at the nth point where the app then waits on the network, the disk or the sheet. */
export function sequenceOf(commands, events) {
  const step = fc.record(
    {
      command: fc.oneof(
        { arbitrary: fc.oneof(...commands), weight: 5 },
        { arbitrary: fc.oneof(...events), weight: 2 },
      ),
      strike: fc.option(
        fc.record({ after: fc.nat(19), event: fc.oneof(...events) }, { noNullPrototype: true }),
        { freq: 2 },
      ),
    },
    { noNullPrototype: true },
  );
  return fc.array(step, { minLength: 1, maxLength: 20, size: 'max' });
}

export const sequence = sequenceOf(appCommands, worldEvents);
