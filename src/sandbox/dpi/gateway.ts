import type { DpiPath, Zone } from '../../dpi/types.js';
import type { SandboxState } from '../sandbox-state.js';
import { Call, type Fields, type Reply } from './call.js';
import { Refusal, SUCCESS } from './codes.js';
import { applyInvoice, cancelSubscription, verifyInvoice } from './invoice-calls.js';
import { listInvoices, listProducts } from './lists.js';
import { PlannedFaults } from './planned-faults.js';
import { withVariantFields } from './reply-variants.js';
import { ConnectionLost, INTERCEPTED, toWireReply, type WireReply } from './wire.js';

const HANDLERS: Record<DpiPath, (call: Call) => Reply> = {
  'cont/list': listProducts,
  'invoice/list': listInvoices,
  'invoice/verify': verifyInvoice,
  'invoice/apply': applyInvoice,
  'subscription/cancel': cancelSubscription,
};

export interface DpiCall {
  path: DpiPath;
  zone: Zone;
  request: Fields | Refusal;
}

function summarise({ CPStatus, CPResult = CPStatus, TotalCount }: Reply): string {
  if (CPStatus !== SUCCESS) return `${CPStatus} ${CPResult}`;
  return TotalCount === undefined ? CPResult : `${CPResult}, ${TotalCount} in all`;
}

function answer(state: SandboxState, { path, zone, request }: DpiCall, faults: PlannedFaults): Reply {
  if (faults.failure === 'refuse') return { ...new Refusal('injected', 'refused, as asked') };
  if (faults.failure === 'other-invoice') {
    return { CPStatus: SUCCESS, CPResult: 'SUCCESS', AppID: state.appId, InvoiceID: 'SB0000000000' };
  }
  try {
    if (request instanceof Refusal) throw request;
    return withVariantFields(HANDLERS[path](new Call(state, zone, request, faults)), faults);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...error };
  }
}

/** Every DPI call comes through here, by fetch, HTTP or webapis. */
export async function callDpi(state: SandboxState, call: DpiCall): Promise<WireReply> {
  const name = call.path;
  if (!state.status.online) {
    state.record({ kind: 'dpi', name, ok: false, summary: 'Offline' });
    throw new TypeError('Failed to fetch: the sandbox is offline');
  }
  const request = call.request instanceof Refusal ? undefined : call.request;
  const faults = new PlannedFaults(state, call.path, call.zone, request);
  if (faults.delayed) await faults.wait();

  const { failure } = faults;
  const intercepted = failure && INTERCEPTED[failure];
  const arrives = !intercepted && failure !== 'network-error' && failure !== 'hang';
  const response = arrives ? answer(state, call, faults) : undefined;
  const result = response ? summarise(response) : 'Never reached DPI';
  const summary = faults.played.length > 0 ? `${result} (fault: ${faults.played.join(', ')})` : result;
  const ok = response?.CPStatus === SUCCESS && !faults.failed();
  state.record({ kind: 'dpi', name, ok, summary, request, response });

  if (faults.delayed) await faults.wait();
  if (intercepted) return intercepted;
  if (failure === 'hang') return new Promise(() => {});
  if (!response || failure === 'lost-reply')
    throw new ConnectionLost('Failed to fetch: the connection dropped');
  return toWireReply(response, failure);
}
