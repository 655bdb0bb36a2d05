import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';

/** Loopback and private ranges, where a peer is more likely a proxy than a viewer. */
const NEARBY = /^(::ffff:)?(127\.|10\.|192\.168\.|172\.(1[6-9]|2\d|3[01])\.|169\.254\.)|^(::1$|f[cde])/i;
const MAX_LENGTH = 200;

/** What to count a request under, or nothing where every viewer might be counted as one. */
export function clientAddress(c: Context, trustedProxies: number | undefined): string | undefined {
  const peer = (c.env as Partial<HttpBindings> | undefined)?.incoming?.socket.remoteAddress;
  if (trustedProxies === 0) return peer;
  const forwarded = c.req.header('X-Forwarded-For')?.slice(-MAX_LENGTH);
  if (!forwarded) return peer && !NEARBY.test(peer) ? peer : undefined;
  // With the proxies unknown, a forged header earns a count of its own, and can use up nobody else's.
  if (trustedProxies === undefined) return `${peer} ${forwarded}`;
  const hops = forwarded.split(',');
  return (hops.at(-trustedProxies) ?? hops[0])?.trim();
}
