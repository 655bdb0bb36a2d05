import type { DpiPath, Zone } from '../../dpi/types.js';
import type { World } from '../world.js';
import { Call, type Fields, type Reply } from './call.js';
import { Refusal, SUCCESS } from './codes.js';
import { applyInvoice, cancelSubscription, verifyInvoice } from './invoice-calls.js';
import { listInvoices, listProducts } from './lists.js';

const HANDLERS: Record<DpiPath, (call: Call) => Reply> = {
  'cont/list': listProducts,
  'invoice/list': listInvoices,
  'invoice/verify': verifyInvoice,
  'invoice/apply': applyInvoice,
  'subscription/cancel': cancelSubscription,
};

export const DPI_PATHS = Object.keys(HANDLERS) as DpiPath[];

export interface DpiCall {
  path: DpiPath;
  zone: Zone;
  /** It throws a Refusal where the request cannot be read. */
  readFields(): Fields;
}

function summarise({ CPStatus, CPResult, TotalCount }: Reply): string {
  if (CPStatus !== SUCCESS) return `${CPStatus} ${CPResult}`;
  return TotalCount === undefined ? CPResult : `${CPResult}, ${TotalCount} in all`;
}

/** Every DPI call comes through here, by fetch, HTTP or webapis. It resolves to the reply's body. */
export async function callDpi(world: World, { path, zone, readFields }: DpiCall): Promise<string> {
  if (!world.status.online) {
    world.record({ kind: 'dpi', name: path, ok: false, summary: 'Offline' });
    throw new TypeError('Failed to fetch: the sandbox is offline');
  }
  let request: Fields | undefined;
  let response: Reply;
  try {
    request = readFields();
    response = HANDLERS[path](new Call(world, zone, request));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    response = { ...error };
  }
  const ok = response.CPStatus === SUCCESS;
  world.record({ kind: 'dpi', name: path, ok, summary: summarise(response), request, response });
  return JSON.stringify(response);
}
