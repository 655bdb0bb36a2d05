import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test, vi } from 'vitest';
import { MINUTE } from '../support/rig.js';
import { openQuietShop } from './quiet-shop.js';

const webhookUrl = 'http://back-end.invalid/events';
const SECRETS = ['a', 'b'].map((letter) => `whsec_${btoa(letter.repeat(32))}`);

async function openWithReceiver(answer, webhookSecret = SECRETS[0]) {
  const shop = await openQuietShop({ webhookUrl, webhookSecret, onEvent: undefined });
  const receive = vi.fn(answer);
  shop.dpi = async (url, init) => (url === webhookUrl ? receive(init) : shop.sandbox.fetch(url, init));
  return { shop, receive };
}

test('while a secret is changed, a receiver with either one takes the event', async () => {
  const { shop, receive } = await openWithReceiver(() => new Response(), SECRETS.join(' '));
  await shop.buy('film');
  await shop.pass(0);
  const [{ body, headers }] = receive.mock.lastCall;
  for (const secret of SECRETS)
    expect(new Webhook(secret).verify(body, headers).type).toBe('purchase.delivered');
});

test.each([
  ['seconds', () => '600'],
  ['a date', () => new Date(Date.now() + 10.5 * MINUTE).toUTCString()],
])('a Retry-After in %s holds back that event and the next', async (_form, wait) => {
  const { shop, receive } = await openWithReceiver(() => new Response());
  receive.mockImplementationOnce(
    () => new Response(null, { status: 429, headers: { 'Retry-After': wait() } }),
  );
  await shop.buy('film');
  await shop.pass(0);
  await shop.buy('coins');
  await shop.pass(9 * MINUTE, MINUTE);
  expect(receive).toHaveBeenCalledTimes(1);
  await shop.pass(2 * MINUTE);
  expect(receive).toHaveBeenCalledTimes(3);
});

test("a receiver that takes 7 seconds does not fail the customer's next event", async () => {
  const slow = () => new Promise((resolve) => setTimeout(resolve, 7000, new Response()));
  const { shop, receive } = await openWithReceiver(slow);
  await shop.buy('film');
  await shop.buy('coins');
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  let done = false;
  const work = shop.pass(0).then(() => {
    done = true;
  });
  while (!done) {
    await new Promise((resolve) => setImmediate(resolve));
    await vi.advanceTimersByTimeAsync(100);
  }
  await work;
  expect(receive).toHaveBeenCalledTimes(2);
  expect((await shop.server.events({ status: 'pending' })).events).toEqual([]);
});
