import { distance } from 'fastest-levenshtein';
import { asFields } from '../../../base/fields.js';
import type { LedgerEntry } from '../../../checkout/ledger/ledger.js';
import { outsideEntries, readOutsidePlans } from '../../../checkout/ledger/outside-plans.js';
import { mayRunUntil } from '../../../checkout/ledger/subscriptions.js';
import type { OutsidePlan } from '../../../checkout/ledger/types.js';
import type { ServerContext } from '../../core/feature.js';
import { readLedger } from '../../core/ledger/read.js';
import { scopeColumn } from '../../core/ledger/tables.js';
import type { Call } from '../../core/ledger/update.js';
import { badRequest } from '../../platform/http/replies.js';
import { customerColumn, type OutsideDb } from './tables.js';

export interface OutsidePlansRequest {
  customerId: string;
  /** Your name for where these plans were bought, such as `web` or `apple`. Each store has its own list. */
  store: string;
  /** A whole number that grows with each change of the list, such as the time of the change. */
  version: number;
  /** All of the customer's plans in that store. One that is left out ends. */
  plans: OutsidePlan[];
}

type UncheckedRequest = Omit<OutsidePlansRequest, 'plans'> & { plans: unknown[] };

const NAMED_MISTAKES = 5;

/** A misspelt `endsAt` would give a plan away for good, since the field may be left out. */
function misspeltEnd(plan: unknown): string | undefined {
  const fields = asFields(plan) ?? {};
  if (fields.endsAt !== undefined) return undefined;
  return Object.keys(fields).find(
    (field) => field !== 'endsAt' && distance(field.toLowerCase(), 'endsat') <= 2,
  );
}

function check(list: unknown[]): { plans: OutsidePlan[]; mistakes: string[] } {
  const { plans, problems } = readOutsidePlans(list, 'plans');
  const misspelt = list.flatMap((plan, index) => {
    const field = misspeltEnd(plan);
    return field ? { id: asFields(plan)?.id, mistake: `plans[${index}].${field} must be spelt endsAt.` } : [];
  });
  return {
    plans: plans.filter((plan) => !misspelt.some(({ id }) => id === plan.id)),
    mistakes: [...problems.map(({ message }) => message), ...misspelt.map(({ mistake }) => mistake)],
  };
}

/** Locks the customer's list in this store, and resolves to false if a higher version has been seen. */
async function claimVersion(
  trx: OutsideDb,
  customer: string,
  { store, version }: UncheckedRequest,
): Promise<boolean> {
  const written = await trx
    .insertInto('outside_versions')
    .values({ customer, store: JSON.stringify(store), version })
    .onConflict((row) =>
      row
        .columns(['customer', 'store'])
        .doUpdateSet({ version })
        .where('outside_versions.version', '<=', version),
    )
    .executeTakeFirstOrThrow();
  return Boolean(written.numInsertedOrUpdatedRows);
}

/**
 * Makes a store's plans for a customer those of the request, and resolves to false if it has been overtaken.
 * A list with a mistake ends nothing: its other plans are stored, and then it is refused.
 */
export async function replacePlans(
  { config, database, ledgers }: ServerContext,
  request: UncheckedRequest,
  by: Call,
): Promise<boolean> {
  const { customerId, store } = request;
  const scope = ledgers.scopeOf(customerId);
  const { plans, mistakes } = check(request.plans);

  async function write(trx: OutsideDb): Promise<boolean> {
    if (!(await claimVersion(trx, customerColumn(scope), request))) return false;
    const now = config.now();
    const known = (await readLedger(trx, scope))?.ledger.entries;
    const isNews = (entry: LedgerEntry): boolean =>
      // A plan that is over begins no ledger, and so brings back no customer who was erased.
      known ? JSON.stringify(entry) !== JSON.stringify(known.get(entry.invoiceId)) : now < mayRunUntil(entry);
    const entries = outsideEntries({ plans }, { source: 'outside', store }, known?.values() ?? [], now)
      .filter(({ ended }) => !ended || !mistakes.length)
      .filter(isNews);
    if (entries.length) await ledgers.update(customerId, () => ({ entries }), { trx, by });
    return true;
  }

  const applied =
    (plans.length > 0 || !mistakes.length) && (await database.transact(write, scopeColumn(scope)));
  if (!mistakes.length) return applied;
  const outcome = applied ? 'The readable plans were stored, and none was ended.' : 'Nothing was changed.';
  throw badRequest(`${mistakes.slice(0, NAMED_MISTAKES).join(' ')} ${outcome}`);
}
