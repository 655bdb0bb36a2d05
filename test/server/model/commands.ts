import fc from 'fast-check';

export const CUSTOMERS = ['ann', 'bob', 'josé'];
export const COUNTRIES = ['US', 'DE'];
const HOUR = 3_600_000;

const customerId = fc.constantFrom(...CUSTOMERS);
/** Picks one of the payments made so far, by remainder. */
const which = fc.nat(50);
const amount = fc.integer({ min: 1, max: 150 });
const command = (weight, type, fields = {}) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true }),
});

const commands = fc.oneof(
  command(10, 'buy', {
    customerId,
    itemId: fc.constantFrom('coins', 'coins', 'film', 'pass', 'week', 'week', 'month'),
    charged: fc.constantFrom(true, true, true, false),
    // With nothing, the TV has died on the payment sheet.
    says: fc.constantFrom('paid', 'cancelled', undefined, undefined),
    syncs: fc.boolean(),
  }),
  command(2, 'sync', { customerId }),
  command(3, 'spend', { customerId, amount }),
  command(1, 'grant', { customerId, amount }),
  command(2, 'cancel', { which }),
  command(3, 'refund', { which }),
  command(1, 'unapply', { which }),
  command(1, 'failRenewal', { which }),
  command(2, 'phoneBuy', { customerId }),
  command(1, 'phoneRefund', { which }),
  command(3, 'fault', {
    call: fc.constantFrom('invoice/list', 'invoice/verify', 'invoice/apply', 'subscription/cancel'),
    fault: fc.constantFrom('network-error', 'lost-reply', 'refuse', 'html-error', 'cut-off-json'),
    times: fc.integer({ min: 1, max: 3 }),
  }),
  command(3, 'receiver', { status: fc.constantFrom(204, 500, 0) }),
  command(8, 'wait', { ms: fc.constantFrom(15_000, 15_000, HOUR, 20 * HOUR, 50 * HOUR, 96 * HOUR) }),
  command(2, 'travel', { customerId, country: fc.constantFrom(...COUNTRIES) }),
  command(3, 'web', { customerId, action: fc.constantFrom('pay', 'pay', 'cancel', 'remove') }),
  command(3, 'transfer', {
    which,
    customerId,
    killAfterMs: fc.constantFrom(undefined, undefined, undefined, 5, 15),
  }),
  command(1, 'outage', { days: fc.constantFrom(5, 20, 40) }),
  command(1, 'erase', { customerId }),
  command(1, 'audit'),
);

/** The server is killed at the nth point where it then waits on Samsung or the receiver, or `lateMs` after it. */
const kill = fc.record(
  { after: fc.nat(6), lateMs: fc.constantFrom(0, 0, 2, 5, 10) },
  { noNullPrototype: true },
);
const step = fc.record(
  { command: commands, kill: fc.oneof({ arbitrary: fc.constant(undefined), weight: 11 }, kill) },
  { noNullPrototype: true },
);

export const sequence = fc.record({
  renewalDelay: fc.constantFrom(0, 5 * HOUR),
  steps: fc.array(step, { minLength: 120, maxLength: 120 }),
});
