import type { Zone } from '../dpi/types.js';
import { readHttpFields } from './dpi/fields.js';
import { callDpi } from './dpi/gateway.js';
import { DPI_PATHS } from './faults.js';
import { answerLogin, isLoginUrl } from './login/endpoints.js';
import type { Signer } from './login/signer.js';
import type { SandboxState } from './sandbox-state.js';

function zoneAt({ hostname, pathname }: URL): Zone {
  return hostname.startsWith('sbox-') || pathname.includes('/dev/') ? 'DEV' : 'PRD';
}

function abortError(signal: AbortSignal): unknown {
  return signal.reason ?? new DOMException('Aborted', 'AbortError');
}

function unlessAborted<Value>(work: Promise<Value>, signal?: AbortSignal | null): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal && abortError(signal));
    signal?.addEventListener('abort', abort);
    work.then(resolve, reject).then(() => signal?.removeEventListener('abort', abort));
  });
}

export function createFetch(state: SandboxState, signer: Signer): typeof fetch {
  return async (input, init) => {
    const request = new Request(input, init);
    const body = await request.text();
    // Chromium 56 has no signals.
    const signal = init?.signal ?? (input as Partial<Request>).signal;
    if (signal?.aborted) throw abortError(signal);

    const url = new URL(request.url);
    if (isLoginUrl(url)) return unlessAborted(answerLogin(state, signer, request, body), signal);
    const path = DPI_PATHS.find((known) => url.pathname.endsWith(`/${known}`));
    if (!path) return new Response(`The sandbox answers only ${DPI_PATHS.join(', ')}.`, { status: 404 });
    if (request.method !== 'POST') {
      return new Response('DPI takes only POST.', { status: 405, headers: { Allow: 'POST' } });
    }

    const call = { path, zone: zoneAt(url), request: readHttpFields(request.headers, body) };
    const reply = await unlessAborted(callDpi(state, call), signal);
    return new Response(reply.body, {
      status: reply.status,
      headers: { 'Content-Type': reply.type, Date: new Date(state.now()).toUTCString() },
    });
  };
}
