import { getConnInfo } from '@hono/node-server/conninfo';
import type { MiddlewareHandler } from 'hono';

const LOOPBACK_ADDRESS = /^(::1|(::ffff:)?127\.[\d.]+)$/;
const LOOPBACK_NAME = /^(localhost|.+\.localhost|127\.[\d.]+|\[::1\])$/;

/**
 * Refuses another machine, as under `vite --host` or through a tunnel; a link or a frame on another site;
 * and a site whose name has been pointed at this computer.
 */
export const onlyFromThisComputer: MiddlewareHandler = async (c, next) => {
  const local =
    LOOPBACK_ADDRESS.test(getConnInfo(c).remote.address ?? '') &&
    LOOPBACK_NAME.test(new URL(c.req.url).hostname) &&
    !(c.req.header('X-Forwarded-For') ?? c.req.header('Forwarded'));
  const fromPreview = ['same-origin', 'none'].includes(c.req.header('Sec-Fetch-Site') ?? 'none');
  if (local && fromPreview) return next();
  return c.text(
    'The console opens only from the preview’s panel, at localhost on the computer that runs it.',
    403,
  );
};
