// The server under test, in a process that can be killed. Its parent sets its clock and starts its background work.
import { serve } from '@hono/node-server';
import { createCheckoutServer } from '../../../src/server/index.js';

const { now: startsAt, ...options } = JSON.parse(process.argv[2]);
let now = startsAt;
const ignore = () => {};
const server = await createCheckoutServer({
  ...options,
  now: () => now,
  backgroundWork: false,
  logger: { info: ignore, warn: ignore, error: ignore },
});
process.on('message', async (time) => {
  now = time;
  await server.runDueWork();
  process.send('done');
});
process.on('disconnect', () => process.exit());
// An idle connection that closed just as it was used again would look like a crash.
const serverOptions = { keepAliveTimeout: 0 };
serve({ fetch: server.app.fetch, port: 0, hostname: '127.0.0.1', serverOptions }, ({ port }) =>
  process.send(port),
);
