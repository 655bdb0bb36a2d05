import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createDpiClient } from '../../src/dpi/client.js';
import { httpTransport } from '../../src/dpi/transport.js';
import { FAULTS, serveSandbox } from '../../src/sandbox/node.js';
import { billingTransport } from '../../src/tv/billing-transport.js';
import { DPI, setup } from './setup.js';

const BUYER = { customerId: 'viewer-1', country: 'US' };

const WAYS = {
  fetch: (sandbox) => httpTransport('PRD', { dpiUrl: DPI, fetch: sandbox.fetch }),
  async http(sandbox) {
    const { dpiUrl, close } = await serveSandbox(sandbox);
    onTestFinished(close);
    return httpTransport('PRD', { dpiUrl });
  },
  billing(sandbox) {
    vi.stubGlobal('webapis', sandbox.webapis);
    onTestFinished(() => void vi.unstubAllGlobals());
    return billingTransport('PRD');
  },
};

async function connect(way = 'fetch') {
  const context = setup();
  const transport = await WAYS[way](context.sandbox);
  return { ...context, client: createDpiClient({ appId: '123', securityKey: 'key', transport }) };
}

describe.each(Object.keys(WAYS))('by %s', (way) => {
  test.each([
    ['network-error', 'network', false],
    ['lost-reply', 'network', true],
    ['refuse', 'dpi-refused', false],
    ['html-error', way === 'billing' ? 'bad-response' : 'http-status', false],
    ['html-page', 'bad-response', false],
    ['cut-off-json', 'bad-response', true],
    ['other-invoice', 'bad-response', false],
    ['huge-body', 'response-too-large', true],
  ])('%s fails one apply with %s; applied: %s', async (fault, code, applied) => {
    const { sandbox, client } = await connect(way);
    const id = sandbox.pay('coins_100');
    sandbox.injectFault({ call: 'invoice/apply', fault });
    await client.verify(BUYER, id);
    await expect(client.apply(BUYER, id)).rejects.toMatchObject({ code });
    expect(sandbox.invoices()[0].applied).toBe(applied);
    expect(sandbox.log.at(-1)).toMatchObject({ ok: false, summary: expect.stringContaining(fault) });
    await client.apply(BUYER, id);
  });

  test.each([
    ['bad-check-value', 'bad-check-value'],
    ['endless-pages', 'too-many-pages'],
  ])('%s fails one reading of a list', async (fault, code) => {
    const { sandbox, client } = await connect(way);
    sandbox.injectFault({ call: '*', fault });
    await expect(client.listItems('US')).rejects.toMatchObject({ code });
    expect((await client.listItems('US')).rows).toHaveLength(sandbox.catalog().length);
  });

  test('a hung call never arrives, and a slow one is overtaken', async () => {
    const { sandbox, client } = await connect(way);
    const [hung, slow, quick] = [1, 2, 3].map(() => sandbox.pay('coins_100'));
    const done = [];
    const apply = (id) =>
      client.apply(BUYER, id).then(
        () => done.push(id),
        () => {},
      );
    for (const [id, fault] of [
      [hung, { fault: 'hang' }],
      [slow, { fault: 'latency', ms: 9000 }],
    ]) {
      sandbox.injectFault({ call: '*', ...fault });
      apply(id);
      await expect.poll(sandbox.faults, { timeout: 8000 }).toEqual([]);
    }
    await apply(quick);
    expect(done).toEqual([quick]);
    expect(sandbox.invoices().map(({ applied }) => applied)).toEqual([false, false, true]);
  });

  test.each([0, 1, 100, 150])('every oddity at once leaves %i invoices as they are', async (count) => {
    const { sandbox, client } = await connect(way);
    const ids = Array.from({ length: count }, (_, i) => sandbox.pay(i ? 'coins_100' : 'kids_month'));
    for (const [fault, { kind }] of Object.entries(FAULTS)) {
      if (kind === 'oddity') sandbox.injectFault({ call: '*', fault, times: Infinity });
    }
    const { rows, problems } = await client.listInvoices(BUYER);
    expect(rows.filter(({ type }) => type !== 'unknown').map(({ invoiceId }) => invoiceId)).toEqual(ids);
    expect(problems.map(({ code }) => code)).toEqual(['unreadable-row']);
  });
});

test.each([
  ['strings', 1, (page) => page.TotalCount === '1' && page.InvoiceDetails[0].AppliedStatus === 'true'],
  ['null-list', 0, (page) => page.InvoiceDetails === null],
  ['missing-list', 0, (page) => !('InvoiceDetails' in page)],
  ['single-object', 1, (page) => page.InvoiceDetails.ItemID === 'kids_month'],
  ['not-found-full-stop', 0, (page) => page.CPResult === 'Your Invoice Not Found.'],
  ['unknown-fields', 1, (page) => 'SandboxNote' in page.InvoiceDetails[0]],
  ['unknown-type', 1, (page) => page.InvoiceDetails[0].ItemType === 99],
  ['unknown-status', 1, (page) => page.InvoiceDetails[0].SubscriptionInfo.SubsStatus === '99'],
  ['repeated-row', 1, (page) => page.CPResult === 'hasNext:TRUE'],
  ['unreadable-row', 1, (page) => page.InvoiceDetails[0].Price === 'n/a'],
])('%s shows on the wire once, correctly signed', async (fault, invoices, shows) => {
  const { sandbox, history, client } = await connect();
  sandbox.setAssumptions({ emptyHistoryFullStop: false });
  if (invoices) sandbox.pay('kids_month');
  sandbox.injectFault({ call: 'invoice/list', fault, times: 2 });
  await client.listInvoices(BUYER);
  expect(shows(await history())).toBe(true);
  expect(shows(await history())).toBe(false);
});

test('page 2 repeats the last row of page 1', async () => {
  const { sandbox, history } = setup();
  const ids = Array.from({ length: 101 }, () => sandbox.pay('coins_100'));
  sandbox.injectFault({ call: 'invoice/list', fault: 'repeated-row' });
  await history();
  expect((await history({ PageNumber: 2 })).InvoiceDetails.map((row) => row.InvoiceID)).toEqual(
    ids.slice(99),
  );
});

test('failures take turns, and an oddity waits for a reply that can show it', async () => {
  const { sandbox, history } = setup();
  sandbox.injectFault({ call: '*', fault: 'single-object' });
  sandbox.injectFault({ call: '*', fault: 'network-error', times: 2 });
  sandbox.injectFault({ call: 'invoice/list', fault: 'refuse' });
  sandbox.injectFault({ call: 'invoice/list', fault: 'latency', ms: 5, times: 4 });
  await expect(history()).rejects.toThrow(TypeError);
  await expect(history()).rejects.toThrow(TypeError);
  expect((await history()).CPStatus).toBe('990008');
  expect((await history()).InvoiceDetails).toEqual([]);
  expect(sandbox.faults()).toEqual([{ call: '*', fault: 'single-object', times: 1, ms: 0 }]);
  sandbox.clearFaults();
  expect(sandbox.faults()).toEqual([]);
});

test('a hung fetch can be aborted', async () => {
  const { sandbox } = setup();
  const abort = new AbortController();
  sandbox.injectFault({ call: '*', fault: 'hang' });
  sandbox.subscribe(() => setTimeout(() => abort.abort()));
  const reply = sandbox.fetch(`${DPI}/cont/list`, { method: 'POST', signal: abort.signal });
  await expect(reply).rejects.toMatchObject({ name: 'AbortError' });
});

test('an endless fault outlasts a restart, but not a reset', async () => {
  const kept = new Map();
  const storage = { getItem: (key) => kept.get(key), setItem: (key, value) => kept.set(key, value) };
  setup({ storage }).sandbox.injectFault({ call: '*', fault: 'hang', times: Infinity });
  await expect.poll(() => kept.size).toBe(1);
  const { sandbox } = setup({ storage });
  expect(sandbox.faults()).toMatchObject([{ times: Infinity }]);
  sandbox.reset();
  expect(sandbox.faults()).toEqual([]);
});

test.each([
  [{ call: 'invoice/apply', fault: 'null-list' }, /cannot apply to invoice\/apply, only to cont\/list/],
  [{ call: 'invoice/aply', fault: 'hang' }, /"call" takes one of/],
  [{ call: '*', fault: 'toString' }, /"fault" takes one of/],
  [{ call: '*', fault: 'hang', times: 0 }, /"times"/],
  [{ call: '*', fault: 'latency', ms: -1 }, /"ms"/],
  [undefined, /takes \{ call, fault \}/],
])('refuses %j', (fault, message) => {
  const { sandbox } = setup();
  expect(() => sandbox.injectFault(fault)).toThrow(message);
  expect(sandbox.faults()).toEqual([]);
});
