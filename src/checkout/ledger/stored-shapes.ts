import { asFields, type Fields } from '../../base/fields.js';
import type { LedgerEntry, Order, Spend } from './ledger.js';
import type { Statement } from './statement.js';
import type { Product } from './types.js';

/** Guards for what comes back from storage or a server, which may be damaged. */

type Check = (value: unknown) => boolean;

export const text: Check = (value) => typeof value === 'string';
const flag: Check = (value) => typeof value === 'boolean';
export const number: Check = (value) => Number.isFinite(value);
export const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);

export function shape<T>(checks: Record<string, Check>): (value: unknown) => value is T {
  const fields = Object.entries(checks);
  return (value): value is T =>
    !!asFields(value) && fields.every(([name, check]) => check((value as Fields)[name]));
}

const credit = { balance: text, amount: (value: unknown): boolean => number(value) && (value as number) > 0 };
const priced = { title: text, price: text, currency: text };
const grant = shape({ entitlement: optional(text), credit: optional(shape(credit)) });

export const isProduct = shape<Product>({ id: text, type: text, grant, ...priced });

export const isSpend = shape<Spend>({ requestId: text, ...credit });

export const isOrder = shape<Order>({
  orderId: text,
  itemId: text,
  placedAt: number,
  outcome: text,
  ...priced,
});

export const isEntry = shape<LedgerEntry>({
  invoiceId: text,
  itemId: text,
  type: text,
  orderedAt: number,
  seenAt: number,
  refunded: flag,
  applied: flag,
  endsAt: optional(number),
  grant: optional(grant),
  subscription: optional(shape({ status: text, renews: flag })),
  ...priced,
});

export const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);

export const isStatement = shape<Statement>({
  revision: number,
  syncedAt: number,
  entries: listOf(isEntry),
  orders: listOf(isOrder),
  balances: listOf((pair) => Array.isArray(pair) && text(pair[0]) && number(pair[1])),
});
