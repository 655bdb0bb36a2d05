import type { DpiPath, Zone } from '../../dpi/types.js';
import type { World } from '../world.js';
import { Call, type Fields, type Reply } from './call.js';
import { Refusal, SUCCESS } from './codes.js';
import { applyInvoice, cancelSubscription, verifyInvoice } from './invoice-calls.js';
import { listInvoices, listProducts } from './lists.js';
import { withOddFields } from './oddities.js';
import { Plot } from './plot.js';
import { ConnectionLost, INTERCEPTED, spoil, type WireReply } from './wire.js';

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

function answer(world: World, { path, zone, request }: DpiCall, plot: Plot): Reply {
  if (plot.failure === 'refuse') return { ...new Refusal('injected', 'refused, as asked') };
  if (plot.failure === 'other-invoice') {
    return { CPStatus: SUCCESS, CPResult: 'SUCCESS', AppID: world.appId, InvoiceID: 'SB0000000000' };
  }
  try {
    if (request instanceof Refusal) throw request;
    return withOddFields(HANDLERS[path](new Call(world, zone, request, plot)), plot);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...error };
  }
}

/** Every DPI call comes through here, by fetch, HTTP or webapis. */
export async function callDpi(world: World, call: DpiCall): Promise<WireReply> {
  const name = call.path;
  if (!world.status.online) {
    world.record({ kind: 'dpi', name, ok: false, summary: 'Offline' });
    throw new TypeError('Failed to fetch: the sandbox is offline');
  }
  const request = call.request instanceof Refusal ? undefined : call.request;
  const plot = new Plot(world, call.path, call.zone, request);
  if (plot.delayed) await plot.wait();

  const { failure } = plot;
  const intercepted = failure && INTERCEPTED[failure];
  const arrives = !intercepted && failure !== 'network-error' && failure !== 'hang';
  const response = arrives ? answer(world, call, plot) : undefined;
  const result = response ? summarise(response) : 'Never reached DPI';
  const summary = plot.played.length > 0 ? `${result} (fault: ${plot.played.join(', ')})` : result;
  const ok = response?.CPStatus === SUCCESS && !plot.failed();
  world.record({ kind: 'dpi', name, ok, summary, request, response });

  if (plot.delayed) await plot.wait();
  if (intercepted) return intercepted;
  if (failure === 'hang') return new Promise(() => {});
  if (!response || failure === 'lost-reply')
    throw new ConnectionLost('Failed to fetch: the connection dropped');
  return spoil(response, failure);
}
