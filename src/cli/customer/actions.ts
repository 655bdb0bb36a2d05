import type { parseArgs } from 'node:util';
import type { Operations } from '../../server/index.js';
import { UsageError } from '../../tooling/error.js';

const [flag, text] = [{ type: 'boolean' }, { type: 'string' }] as const;

export const OPTIONS = {
  json: flag,
  invoice: text,
  entitlements: flag,
  refresh: flag,
  grant: flag,
  revoke: flag,
  spend: flag,
  cancel: text,
  erase: flag,
  settle: text,
  held: flag,
  events: flag,
  resend: text,
  'galaxy-events': flag,
  'galaxy-assign': text,
  'wallet-cards': flag,
  country: text,
  'request-id': text,
  balance: text,
  amount: text,
  entitlement: text,
  'ends-at': text,
  note: text,
  title: text,
  force: flag,
  status: text,
  outcome: text,
  'card-id': text,
  'ref-id': text,
  limit: text,
  offset: text,
};

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];
type Flag = keyof Values;

interface Action {
  operation: keyof Operations;
  /** Whether a customer's ID must be given, may be, or must not be. */
  id: 'needed' | 'optional' | 'none';
  /** The request's fields, by the flags that give them. */
  fields?: Partial<Record<Flag, string>>;
}

const PAGE = { limit: 'limit', offset: 'offset' };
const SPEND = { 'request-id': 'requestId', balance: 'balance', amount: 'amount' };
const GIFT = { ...SPEND, entitlement: 'entitlement', 'ends-at': 'endsAt', note: 'note', title: 'title' };

/** By the flag that asks for each. A customer's ID can be any word, so these are not subcommands. */
const ACTIONS: Partial<Record<Flag, Action>> = {
  invoice: { operation: 'customer', id: 'none', fields: { invoice: 'invoiceId' } },
  entitlements: { operation: 'entitlements', id: 'needed' },
  refresh: { operation: 'refresh', id: 'needed', fields: { country: 'country' } },
  grant: { operation: 'grant', id: 'needed', fields: GIFT },
  revoke: { operation: 'revoke', id: 'needed', fields: GIFT },
  spend: { operation: 'spend', id: 'needed', fields: SPEND },
  cancel: { operation: 'cancel', id: 'needed', fields: { cancel: 'invoiceId', country: 'country' } },
  erase: { operation: 'erase', id: 'needed' },
  settle: {
    operation: 'settle',
    id: 'needed',
    fields: { settle: 'invoiceId', title: 'titleId', force: 'force' },
  },
  held: { operation: 'held', id: 'none', fields: PAGE },
  events: { operation: 'events', id: 'optional', fields: { status: 'status', ...PAGE } },
  resend: { operation: 'resend', id: 'none', fields: { resend: 'eventId' } },
  'galaxy-events': { operation: 'galaxyEvents', id: 'none', fields: { outcome: 'outcome', ...PAGE } },
  'galaxy-assign': { operation: 'galaxyAssign', id: 'needed', fields: { 'galaxy-assign': 'eventId' } },
  'wallet-cards': {
    operation: 'walletCards',
    id: 'none',
    fields: { 'card-id': 'cardId', 'ref-id': 'refId', ...PAGE },
  },
};
const SHOW: Action = { operation: 'customer', id: 'needed' };
const NUMBERS: Flag[] = ['amount', 'ends-at', 'limit', 'offset'];

export interface Call {
  operation: keyof Operations;
  request: Record<string, unknown>;
}

/** The operation that a command line asks for. The operation itself checks the values. */
export function callOf(values: Values, ids: string[]): Call {
  // Release 0.1.0 let --force stand without --settle.
  const given = (Object.keys(values) as Flag[]).filter(
    (name) => name !== 'json' && (name !== 'force' || values.settle),
  );
  const [chosen, second] = given.filter((name) => ACTIONS[name]);
  if (second) throw new UsageError(`Give --${chosen} or --${second}, not both.`);
  const { operation, id, fields = {} } = (chosen && ACTIONS[chosen]) || SHOW;

  if (id === 'none' && ids.length) throw new UsageError(`--${chosen} takes no customer's ID.`);
  if (ids.length > 1 || (id === 'needed' && !ids[0])) throw new UsageError("Give one customer's ID.");
  if (chosen === 'settle' ? !values.title : !chosen && values.title)
    throw new UsageError('--settle and --title go together.');
  if (values.resend === 'failed' && given.length === 1) return { operation, request: { failed: true } };

  const request: Call['request'] = ids.length ? { customerId: ids[0] } : {};
  for (const name of given) {
    const [field, value] = [fields[name], values[name]];
    if (field) request[field] = NUMBERS.includes(name) && /^\d+$/.test(`${value}`) ? Number(value) : value;
    else if (name !== chosen)
      throw new UsageError(`--${name} ${chosen ? `does not go with --${chosen}` : 'needs an action'}.`);
  }
  return { operation, request };
}
