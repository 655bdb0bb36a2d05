import type { FaultName } from '../faults.js';
import type { Reply } from './call.js';

/** Twice what the library reads. */
const HUGE_BYTES = 2 * 1024 * 1024;

export interface WireReply {
  status: number;
  type: string;
  body: string;
}

/** A TypeError, which is how `fetch` rejects. */
export class ConnectionLost extends TypeError {}

function htmlPage(status: number, title: string): WireReply {
  return { status, type: 'text/html', body: `<!DOCTYPE html><title>${title}</title><h1>${title}</h1>` };
}

/** Answers from something between the TV and DPI. */
export const INTERCEPTED: Partial<Record<FaultName, WireReply>> = {
  'html-error': htmlPage(502, '502 Bad Gateway'),
  'html-page': htmlPage(200, 'Sign in to this network'),
};

/** Writes a reply out, with the damage that a failure does to it on the way back. */
export function toWireReply(reply: Reply, failure?: FaultName): WireReply {
  const json = JSON.stringify(
    failure === 'huge-body' ? { ...reply, Padding: 'x'.repeat(HUGE_BYTES) } : reply,
  );
  const body = failure === 'cut-off-json' ? json.slice(0, json.length / 2) : json;
  return { status: 200, type: 'application/json;charset=UTF-8', body };
}
