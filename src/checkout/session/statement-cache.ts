import { asFields } from '../../base/fields.js';
import type { Customer } from '../engine/ports.js';
import { own, toRecord } from '../ledger/by-name.js';
import { withCurrentGrant } from '../ledger/current-entries.js';
import type { ProductTable } from '../ledger/products.js';
import type { Statement } from '../ledger/statement.js';
import { isStatement } from '../ledger/stored-shapes.js';
import type { Cache } from './cache.js';

/** The server's latest word on each customer, for launches without a network. */
export interface StatementCache {
  get(customer: Customer): Statement | undefined;
  set(customer: Customer, statement: Statement): void;
  /** The other customers of this zone who have one. */
  others(customer: Customer): Customer[];
}

export function createStatementCache(appId: string, cache: Cache, table: ProductTable): StatementCache {
  const keyOf = ({ zone, customerId }: Customer): string => `statement:${appId}:${zone}:${customerId}`;
  const revisions = new Map<string, number>();
  const named = Object.entries(table || {}).filter(([, settings]) => settings?.entitlement);
  const appNames = toRecord(named.map(([id, { entitlement }]) => [id, JSON.stringify(entitlement)]));

  return {
    get(customer) {
      const statement = cache.get(keyOf(customer));
      if (!isStatement(statement)) return undefined;
      // The server's settings count. But where an update of the app has changed a name since, the app's is newer.
      const namesThen = asFields(asFields(statement)?.appNames);
      const changed = toRecord(named.filter(([id]) => own(namesThen, id) !== appNames[id]));
      return { ...statement, entries: statement.entries.map((entry) => withCurrentGrant(entry, changed)) };
    },
    others(customer) {
      const prefix = keyOf({ ...customer, customerId: '' });
      return (cache.keys?.() || [])
        .filter((key) => key.startsWith(prefix) && key !== keyOf(customer))
        .map((key) => ({ ...customer, customerId: key.slice(prefix.length) }));
    },
    set(customer, statement) {
      const key = keyOf(customer);
      // Calls overlap, so a reply may have been overtaken.
      if (statement.revision < (revisions.get(key) || 0)) return;
      revisions.set(key, statement.revision);
      cache.set(key, { ...statement, appNames });
    },
  };
}
