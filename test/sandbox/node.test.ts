import { expect, onTestFinished, test } from 'vitest';
import { serveSandbox } from '../../src/sandbox/node.js';
import { productsRequest, setup } from './setup.js';

async function serve() {
  const { sandbox } = setup({ securityKeyDev: 'dev' });
  const server = await serveSandbox(sandbox);
  onTestFinished(server.close);
  return { sandbox, ...server };
}

const list = (base: string, key?: string) =>
  fetch(`${base}/cont/list`, { method: 'POST', body: new URLSearchParams(productsRequest('US', key)) });

test("serves both zones on the sandbox's clock, and 503 while offline", async () => {
  const { sandbox, url, dpiUrl } = await serve();
  const reply = await list(dpiUrl);
  expect(reply.headers.get('Date')).toBe('Sat, 31 Jan 2026 12:00:00 GMT');
  expect(reply.headers.get('Access-Control-Expose-Headers')).toBe('Date');
  expect((await reply.json()).TotalCount).toBe(17);
  expect((await (await list(`${url}/dev/openapi`, 'dev')).json()).TotalCount).toBe(17);
  sandbox.setOnline(false);
  expect((await list(dpiUrl)).status).toBe(503);
});

test('allows the preflight of a file:// page', async () => {
  const { headers } = await fetch(`${(await serve()).dpiUrl}/cont/list`, {
    method: 'OPTIONS',
    headers: { Origin: 'null', 'Access-Control-Request-Headers': 'content-type' },
  });
  expect(headers.get('Access-Control-Allow-Origin')).toBe('*');
  expect(headers.get('Access-Control-Allow-Headers')).toBe('content-type');
});

test('rejects when its port is taken', async () => {
  const { sandbox, url } = await serve();
  await expect(serveSandbox(sandbox, { port: Number(new URL(url).port) })).rejects.toThrow(/EADDRINUSE/);
});
