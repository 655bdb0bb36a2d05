import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { ACCOUNTS, command, NETWORK, sequenceOf, which } from './commands.js';
import { playPlans } from './play-plans.js';

const seed = Number(process.env.MODEL_SEED ?? 20270110);
const numRuns = Number(process.env.MODEL_SEQUENCES ?? 300);
const HOUR = 3_600_000;

const events = [
  ...[1, 2, 3].map(() => command('crash')),
  ...[1, 2].map(() => command('switch', { user: fc.constantFrom(...ACCOUNTS, ...ACCOUNTS, 'undefined') })),
  command('subscribeOnWeb', { entitlements: fc.constantFrom(['films'], ['sports'], ['hd', 'sports']) }),
  command('payOnOtherTv'),
  command('webFault', { fault: fc.constantFrom('down', 'hang', null, null) }),
  command('network', { online: fc.constantFrom(true, true, false) }),
  command('disk', { failures: fc.integer({ min: 1, max: 3 }) }),
];

const sheet = {
  charged: fc.constantFrom(true, true, false),
  says: fc.constantFrom('paid', 'paid', 'paid', 'failed', 'cancelled', 'nothing'),
};
const commands = [
  ...[1, 2, 3].map(() =>
    command('buy', { item: fc.constantFrom('basic', 'premium', 'sports', 'pass'), ...sheet }),
  ),
  ...[1, 2].map(() => command('upgrade', sheet)),
  command('cancel', { item: fc.constantFrom('basic', 'premium', 'sports') }),
  command('endOnWeb', { which, how: fc.constantFrom('cancel', 'lapse') }),
  command('fault', {
    call: fc.constantFrom('invoice/list', 'subscription/cancel', 'subscription/cancel'),
    fault: fc.constantFrom(...NETWORK),
    times: fc.integer({ min: 1, max: 4 }),
  }),
  command('wait', { ms: fc.constantFrom(HOUR, 96 * HOUR, 800 * HOUR) }),
  command('sync'),
  command('audit'),
];

afterEach(() => {
  vi.useRealTimers();
});

it(`bills nobody twice and answers for nobody else, in ${numRuns} sequences`, { timeout: 0 }, async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  const reached = new Set();
  await fc.assert(
    fc.asyncProperty(sequenceOf(commands, events), (steps) => playPlans(steps, reached)),
    { seed, numRuns },
  );
  // The invariants say nothing about a case that never came up.
  const cases = [
    'already-owned',
    'outside-plans-unavailable',
    'account-changed',
    'replaced',
    'overlapping-plans',
  ];
  expect([...reached]).toEqual(expect.arrayContaining(cases));
});
