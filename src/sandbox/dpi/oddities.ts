import type { FaultName } from '../faults.js';
import { stamp } from '../time.js';
import type { Call, Fields, Reply } from './call.js';
import type { Plot } from './plot.js';
import type { Row } from './rows.js';

const UNKNOWN_CODE = 99;

/** Copies a reply, with a change to each object in it, however deep. */
function rewrite(reply: Reply, change: (fields: Fields) => Fields): Reply {
  return JSON.parse(JSON.stringify(reply), (_name, value) =>
    value && typeof value === 'object' && !Array.isArray(value) ? change(value) : value,
  );
}

function asStrings(fields: Fields): Fields {
  for (const [name, value] of Object.entries(fields)) {
    if (typeof value === 'number' || typeof value === 'boolean') fields[name] = String(value);
  }
  return fields;
}

function withUnknownStatus(fields: Fields): Fields {
  return 'SubsStatus' in fields ? { ...fields, SubsStatus: String(UNKNOWN_CODE) } : fields;
}

function withUnknownFields(fields: Fields): Fields {
  return { ...fields, SandboxNote: 'A field from the future', SandboxExtra: { Levels: [1, null] } };
}

/** The oddities that leave every signed value as it reads. */
export function withOddFields(reply: Reply, plot: Plot): Reply {
  let odd = reply;
  if (JSON.stringify(reply).includes('"SubsStatus":') && plot.plays('unknown-status')) {
    odd = rewrite(odd, withUnknownStatus);
  }
  if (plot.plays('strings')) odd = rewrite(odd, asStrings);
  return plot.plays('unknown-fields') ? rewrite(odd, withUnknownFields) : odd;
}

/** Rows that stand for no product and no payment. The first page holds them, and every page counts them. */
export function strayRows({ plot, market, world }: Call, ofInvoices: boolean): Row[] {
  function stray(ItemID: string, oddFields: Fields): Row {
    const ownFields = ofInvoices
      ? {
          InvoiceID: `SB-${ItemID}`,
          OrderTime: stamp(world.now()),
          OrderCurrencyID: market.currency,
          CancelStatus: false,
          AppliedStatus: true,
        }
      : { CurrencyID: market.currency };
    return { ItemID, ItemTitle: 'A stray row', ItemType: 1, Price: 1, ...ownFields, ...oddFields };
  }
  const has = (fault: FaultName): boolean => plot.lasts(fault, () => plot.plays(fault));
  const rows: Row[] = [];
  if (has('unknown-type')) rows.push(stray('sandbox_unknown_type', { ItemType: UNKNOWN_CODE }));
  if (has('unreadable-row')) rows.push(stray('sandbox_unreadable', { ItemType: null, Price: 'n/a' }));
  return rows;
}

/** What a list's field holds. Undefined does not reach the JSON. */
export function listField(rows: Row[], plot: Plot): unknown {
  if (rows.length === 1 && plot.plays('single-object')) return rows[0];
  if (rows.length > 0) return rows;
  if (plot.plays('null-list')) return null;
  return plot.plays('missing-list') ? undefined : rows;
}
