import { isIPv6 } from 'node:net';
import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import { LRUCache } from 'lru-cache';
import { CheckoutError } from '../../../base/error.js';

/** Loopback and private ranges, where a peer is more likely a proxy than a viewer. */
const NEARBY = /^(::ffff:)?(127\.|10\.|192\.168\.|172\.(1[6-9]|2\d|3[01])\.|169\.254\.)|^(::1$|f[cde])/i;
const MAX_LENGTH = 200;

/** An address without its port. Of an IPv6 address it is the /64, since one home has all of that. */
function networkOf(hop: string): string {
  const address = hop
    .trim()
    .replace(/^\[(.*)\](:\d+)?$/, '$1')
    .replace(/^(?:::ffff:)?([\d.]+)(:\d+)?$/i, '$1')
    .replace(/%.*/, '');
  if (!isIPv6(address)) return address;
  // URL gives each address one spelling.
  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  return [...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail].slice(0, 4).join(':');
}

/** What to count a request under, or nothing where every viewer might be counted as one. */
export function clientAddress(c: Context, trustedProxies: number | undefined): string | undefined {
  const peer = (c.env as Partial<HttpBindings> | undefined)?.incoming?.socket.remoteAddress;
  if (trustedProxies === 0) return peer && networkOf(peer);
  const forwarded = c.req.header('X-Forwarded-For')?.slice(-MAX_LENGTH);
  if (!forwarded) return peer && !NEARBY.test(peer) ? networkOf(peer) : undefined;
  const hops = forwarded.split(',').map(networkOf);
  // With the proxies unknown, a forged header earns a count of its own, and can use up nobody else's.
  if (trustedProxies === undefined) return [networkOf(peer ?? ''), ...hops].join(' ');
  return hops.at(-trustedProxies) ?? hops[0];
}

export const WINDOW_SECONDS = 60;
/** When the table is full the longest-idle caller is forgotten, so filling it locks nobody out. */
const MAX_CALLERS = 20_000;

/** Counts a caller's request, and throws `rate-limited` past the limit for a minute. */
export function createRateLimit(limit: number, now: () => number): (caller: string) => void {
  const windows = new LRUCache<string, { start: number; count: number }>({ max: MAX_CALLERS });
  return (caller) => {
    const time = now();
    const window = windows.get(caller);
    if (!window || Math.abs(time - window.start) >= WINDOW_SECONDS * 1000) {
      windows.set(caller, { start: time, count: 1 });
    } else if (++window.count > limit) {
      throw new CheckoutError('rate-limited', `Over ${limit} requests in a minute. Try again shortly.`, {
        retryable: true,
      });
    }
  };
}
