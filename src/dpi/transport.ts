import { badStatus, postJson } from '../base/http.js';
import type { Transport, Zone } from './types.js';

export const DPI_URLS: Record<Zone, string> = {
  DEV: 'https://sbox-checkoutapi.samsungcheckout.com/openapi',
  PRD: 'https://checkoutapi.samsungcheckout.com/openapi',
};

export function httpTransport(zone: Zone, options: { dpiUrl?: string; fetch?: typeof fetch }): Transport {
  const baseUrl = options.dpiUrl ?? DPI_URLS[zone];
  return async (path, body) => {
    const reply = await postJson({ baseUrl, path, body, fetch: options.fetch });
    if (reply.status >= 300) throw badStatus(path, reply.status);
    return reply;
  };
}
