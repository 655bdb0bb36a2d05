import type { Zone } from '../../dpi/types.js';
import type { World } from '../world.js';
import { readHttpFields } from './fields.js';
import { callDpi, DPI_PATHS } from './gateway.js';

function zoneAt({ hostname, pathname }: URL): Zone {
  return hostname.startsWith('sbox-') || pathname.includes('/dev/') ? 'DEV' : 'PRD';
}

export function createFetch(world: World): typeof fetch {
  return async (input, init) => {
    const request = new Request(input, init);
    const body = await request.text();
    // Chromium 56 has no signals.
    if (request.signal?.aborted) throw request.signal.reason ?? new DOMException('Aborted', 'AbortError');

    const url = new URL(request.url);
    const path = DPI_PATHS.find((known) => url.pathname.endsWith(`/${known}`));
    if (!path) return new Response(`The sandbox answers only ${DPI_PATHS.join(', ')}.`, { status: 404 });
    if (request.method !== 'POST') {
      return new Response('DPI takes only POST.', { status: 405, headers: { Allow: 'POST' } });
    }

    const reply = await callDpi(world, {
      path,
      zone: zoneAt(url),
      readFields: () => readHttpFields(request.headers, body),
    });
    return new Response(reply, {
      headers: {
        'Content-Type': 'application/json;charset=UTF-8',
        Date: new Date(world.now()).toUTCString(),
      },
    });
  };
}
