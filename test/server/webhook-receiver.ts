import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { onTestFinished } from 'vitest';

const webhookSecret = `whsec_${Buffer.from('thirty-two bytes for these tests').toString('base64')}`;

/** A seller's back end on a port of its own. It answers `status`, and with 0 drops the connection. */
export async function openReceiver(beforeAnswer = async () => {}) {
  const verifier = new Webhook(webhookSecret);
  const receiver = { status: 204, tries: [], options: { webhookSecret, webhookUrl: '' } };
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const { status } = receiver;
    receiver.tries.push({
      id: request.headers['webhook-id'],
      status,
      body: verifier.verify(body, request.headers),
    });
    await beforeAnswer();
    if (status) response.writeHead(status, { Location: '/elsewhere' }).end();
    else response.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  receiver.options.webhookUrl = `http://127.0.0.1:${server.address().port}/events`;
  return receiver;
}
