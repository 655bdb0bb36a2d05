import type { FaultName } from '../faults.js';
import { stamp } from '../time.js';
import type { Call, Fields, Reply } from './call.js';
import type { PlannedFaults } from './planned-faults.js';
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

/** The reply variants that leave every signed value as it reads. */
export function withVariantFields(reply: Reply, faults: PlannedFaults): Reply {
  let variant = reply;
  if (JSON.stringify(reply).includes('"SubsStatus":') && faults.plays('unknown-status')) {
    variant = rewrite(variant, withUnknownStatus);
  }
  if (faults.plays('strings')) variant = rewrite(variant, asStrings);
  return faults.plays('unknown-fields') ? rewrite(variant, withUnknownFields) : variant;
}

/** Rows that stand for no product and no payment. The first page holds them, and every page counts them. */
export function strayRows({ faults, market, state }: Call, ofInvoices: boolean): Row[] {
  function stray(ItemID: string, variantFields: Fields): Row {
    const ownFields = ofInvoices
      ? {
          InvoiceID: `SB-${ItemID}`,
          OrderTime: stamp(state.now()),
          OrderCurrencyID: market.currency,
          CancelStatus: false,
          AppliedStatus: true,
        }
      : { CurrencyID: market.currency };
    return { ItemID, ItemTitle: 'A stray row', ItemType: 1, Price: 1, ...ownFields, ...variantFields };
  }
  const has = (fault: FaultName): boolean => faults.lasts(fault, () => faults.plays(fault));
  const rows: Row[] = [];
  if (has('unknown-type')) rows.push(stray('sandbox_unknown_type', { ItemType: UNKNOWN_CODE }));
  if (has('unreadable-row')) rows.push(stray('sandbox_unreadable', { ItemType: null, Price: 'n/a' }));
  return rows;
}

/** What a list's field holds. Undefined does not reach the JSON. */
export function listField(rows: Row[], faults: PlannedFaults): unknown {
  if (rows.length === 1 && faults.plays('single-object')) return rows[0];
  if (rows.length > 0) return rows;
  if (faults.plays('null-list')) return null;
  return faults.plays('missing-list') ? undefined : rows;
}
