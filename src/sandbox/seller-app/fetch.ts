import { SERVER_PATH } from '../bridge/messages.js';
import { parseObject } from '../dpi/fields.js';

/** The path of a call from the library to a checkout server, which is known by its body wherever the server is. */
function serverCallPath({ pathname }: URL, init?: RequestInit): string | undefined {
  const path = /\/v1\/[a-z-]+$/.exec(pathname)?.[0];
  const body = path && typeof init?.body === 'string' ? parseObject(init.body) : undefined;
  return body?.appId && body.country && (body.zone === 'PRD' || body.zone === 'DEV') ? path : undefined;
}

/** Sends the page's calls to DPI and to a checkout server to these stand-ins, and all others on their way. */
export function interceptFetch(isDpi: (url: URL) => boolean, dpi: typeof fetch, server: typeof fetch): void {
  const realFetch = window.fetch;
  window.fetch = async (input, init) => {
    const url = new URL(input instanceof Request ? input.url : String(input), document.baseURI);
    if (isDpi(url)) return dpi(input, init);
    const path = serverCallPath(url, init);
    return path ? server(SERVER_PATH + path, init) : realFetch(input, init);
  };
}
