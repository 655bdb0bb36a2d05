import { CheckoutError } from '../../base/error.js';
import type { Ledger, LedgerChange, Spend } from './ledger.js';

/** Credits that were not refunded, less spends. A refund of what was spent leaves a debt. */
export function balancesOf(ledger: Ledger): Map<string, number> {
  const balances = new Map<string, number>();
  const add = (name: string, amount: number): void => {
    balances.set(name, (balances.get(name) || 0) + amount);
  };
  ledger.entries.forEach(({ grant, refunded }) => {
    if (grant?.credit) add(grant.credit.balance, refunded ? 0 : grant.credit.amount);
  });
  ledger.spent.forEach((amount, balance) => {
    add(balance, -amount);
  });
  return balances;
}

/** Bounded so that it can be a database key, and free of the characters that one cannot hold. */
export function isName(value: unknown): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it refuses
  return typeof value === 'string' && /^[^\0-\x1f\ud800-\udfff]{1,200}$/u.test(value);
}

export function recordSpend(ledger: Ledger, spend: Spend): LedgerChange {
  const { balance, amount, requestId } = spend;
  if (!isName(balance) || !isName(requestId) || !Number.isSafeInteger(amount) || amount <= 0) {
    throw new CheckoutError(
      'invalid-argument',
      'spend takes a balance name, a whole amount above 0, and a requestId of 1 to 200 characters.',
    );
  }
  const earlier = ledger.spends.get(requestId);
  if (earlier) {
    if (earlier.balance === balance && earlier.amount === amount) return {};
    throw new CheckoutError('request-id-reused', `${requestId} was another spend. Use a new requestId.`);
  }
  const available = balancesOf(ledger).get(balance) || 0;
  if (available < amount) {
    throw new CheckoutError('insufficient-balance', `Cannot spend ${amount} ${balance}: ${available} left.`);
  }
  return { spends: [spend] };
}
