import { CheckoutError } from '../base/error.js';
import { asFields, type Fields } from '../base/fields.js';
import type { LedgerStore } from '../checkout/engine/ports.js';
import type { Scope } from '../checkout/ledger/ledger.js';
import {
  EMPTY_LEDGER,
  type Ledger,
  type LedgerChange,
  type LedgerEntry,
  RECORD_IDS,
  scopeKey,
  withChange,
} from '../checkout/ledger/ledger.js';
import { isEntry, isOrder, isSpend } from '../checkout/ledger/stored-shapes.js';
import { connectDatabase, FORMAT, newerFormat, type Then } from './database.js';

type Kind = keyof typeof RECORD_IDS;

const KINDS = Object.keys(RECORD_IDS) as Kind[];
/** A long history is read and written in turns, all in one transaction, so that keys are answered between them. */
const PUTS_AT_ONCE = 100;
const READS_AT_ONCE = 500;
const GUARDS: Record<Kind, (value: unknown) => boolean> = {
  entries: isEntry,
  spends: isSpend,
  orders: isOrder,
};

/** A ledger's row in `ledgers`. Its records are in `records`, under `[scope, kind, ID]`. */
interface Head {
  format: number;
  revision: number;
  syncedAt: number;
  /** New with each write, so that a copy in memory can be told from what another tab wrote. */
  stamp: number;
}

function isHead(value: unknown): value is Head {
  const head = asFields(value);
  return head?.format === FORMAT && [head.revision, head.syncedAt, head.stamp].every(Number.isFinite);
}

/** Reads a whole ledger. What does not read is moved to `damaged`, and the rest is kept. */
function load(
  transaction: IDBTransaction,
  then: Then,
  scope: string,
  head: unknown,
  done: (ledger: Ledger) => void,
): void {
  let damage: CheckoutError | undefined;
  function setAside(table: string, key: IDBValidKey, value: unknown): void {
    transaction.objectStore('damaged').add({ table, key, value, setAsideAt: Date.now() });
    transaction.objectStore(table).delete(key);
    damage = new CheckoutError(
      'storage-damaged',
      'Damaged purchase records were set aside, and rebuilt from DPI.',
    );
  }
  if (head !== undefined && !isHead(head)) setAside('ledgers', scope, head);

  const records = transaction.objectStore('records');
  const found: Record<Kind, unknown[]> = { entries: [], spends: [], orders: [] };
  function readAfter(last: IDBValidKey): void {
    const range = IDBKeyRange.bound(last, [scope, []], true);
    const keys = records.getAllKeys(range, READS_AT_ONCE);
    then(records.getAll(range, READS_AT_ONCE), (values: unknown[]) => {
      (keys.result as [string, Kind, string][]).forEach((key, index) => {
        const [, kind, id] = key;
        const value = values[index];
        const intact =
          KINDS.includes(kind) && GUARDS[kind](value) && (value as Fields)[RECORD_IDS[kind]] === id;
        if (intact) found[kind].push(value);
        else setAside('records', key, value);
      });
      const more = keys.result[READS_AT_ONCE - 1];
      if (more) return readAfter(more);
      const { revision, syncedAt } = isHead(head) ? head : EMPTY_LEDGER;
      done({ ...withChange(EMPTY_LEDGER, found as LedgerChange), revision, syncedAt, damage });
    });
  }
  readAfter([scope]);
}

function write(
  transaction: IDBTransaction,
  then: Then,
  scope: string,
  head: Head,
  change: LedgerChange,
): void {
  transaction.objectStore('ledgers').put(head, scope);
  const records = transaction.objectStore('records');
  function putFrom(kind: Kind, start: number): void {
    change[kind]?.slice(start, start + PUTS_AT_ONCE).forEach((record, offset) => {
      const request = records.put(record, [scope, kind, Reflect.get(record, RECORD_IDS[kind])]);
      if (offset === PUTS_AT_ONCE - 1) then(request, () => putFrom(kind, start + PUTS_AT_ONCE));
    });
  }
  for (const kind of KINDS) putFrom(kind, 0);
}

/** The ledger on the TV, in IndexedDB: localStorage loses its last writes when the plug is pulled. */
export function createTvLedgerStore(): LedgerStore {
  const transact = connectDatabase();
  let held: { scope: string; stamp?: number; ledger: Ledger } | undefined;

  async function update(owner: Scope, change?: (ledger: Ledger) => LedgerChange): Promise<Ledger> {
    const scope = scopeKey(owner);
    const result: NonNullable<typeof held> = { scope, ledger: EMPTY_LEDGER };
    await transact((transaction, then) =>
      then(transaction.objectStore('ledgers').get(scope), (head: unknown) => {
        if (Number(asFields(head)?.format) > FORMAT) throw newerFormat();
        const mine = held?.scope === scope ? held : undefined;
        result.stamp = isHead(head) ? head.stamp : undefined;

        function proceed(ledger: Ledger): void {
          result.ledger = { ...ledger, damage: ledger.damage || mine?.ledger.damage };
          if (!change) return;
          const changes = change(ledger);
          result.ledger = withChange(result.ledger, changes);
          result.stamp = Math.random();
          const { revision, syncedAt } = result.ledger;
          write(
            transaction,
            then,
            scope,
            { format: FORMAT, revision, syncedAt, stamp: result.stamp },
            changes,
          );
        }
        if (mine?.stamp && mine.stamp === result.stamp) proceed(mine.ledger);
        else load(transaction, then, scope, head, proceed);
      }),
    );
    held = result;
    return result.ledger;
  }

  async function plansOfOthers(owner: Scope): Promise<LedgerEntry[]> {
    const plans: LedgerEntry[] = [];
    const sameApp = scopeKey({ ...owner, customerId: '' }).slice(0, -'"]'.length);
    await transact((transaction, then) =>
      then(transaction.objectStore('ledgers').getAllKeys(), (scopes) => {
        for (const scope of scopes) {
          if (!`${scope}`.startsWith(sameApp) || scope === scopeKey(owner)) continue;
          const entries = IDBKeyRange.bound([scope, 'entries'], [scope, 'entries', []]);
          then(transaction.objectStore('records').getAll(entries), (values: unknown[]) => {
            plans.push(...values.filter(isEntry).filter((entry) => entry.subscription));
          });
        }
      }),
    );
    return plans;
  }

  return { read: (scope) => update(scope), update, plansOfOthers };
}
