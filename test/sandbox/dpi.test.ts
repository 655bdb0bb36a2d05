import { expect, test } from 'vitest';
import { MARKETS } from '../../src/sandbox/prices.js';
import { DAY, DPI, productsRequest, setup, sign, VIEWER } from './setup.js';

test.each([
  [{ AppID: '999' }, '400111', /^AppID not correct$/],
  [{ CheckValue: sign('123US', 'other') }, '990002', /CheckValue/],
  [{ CheckValue: undefined }, '990001', /CheckValue is missing/],
  [productsRequest('JP'), '990003', /JP/],
  [{ PageSize: 101 }, '990001', /PageSize/],
  [{ PageNumber: 0 }, '990001', /PageNumber/],
])('refuses %j', async (change, CPStatus, message) => {
  const reply = await setup().post('cont/list', { ...productsRequest(), ...change });
  expect(reply).toEqual({ CPStatus, CPResult: expect.stringMatching(message) });
});

test('reads both content types and no other', async () => {
  const { sandbox } = setup();
  const send = async (body: BodyInit, headers = {}) =>
    (await (await sandbox.fetch(`${DPI}/cont/list`, { method: 'POST', body, headers })).json()).CPResult;
  const form = new URLSearchParams(productsRequest());
  const json = JSON.stringify(productsRequest());
  expect(await send(form)).toBe('EOF');
  expect(await send(json, { 'Content-Type': 'application/json; charset=UTF-8' })).toBe('EOF');
  expect(await send(json)).toMatch(/Content-Type/);
  expect(await send('{', { 'Content-Type': 'application/json' })).toMatch(/not a JSON object/);
  expect(await send(`${form} `, { 'Content-Type': 'application/x-www-form-urlencoded' })).toMatch(/spaces/);
  expect(await send(form, { Accept: 'text/html' })).toMatch(/Accept/);
});

test('behaves as fetch does', async () => {
  const { sandbox, history } = setup();
  const url = `${DPI}/cont/list`;
  sandbox.advanceClock(DAY);
  const reply = await sandbox.fetch(new Request(url, { method: 'POST' }));
  expect(reply.headers.get('Date')).toBe('Sun, 01 Feb 2026 12:00:00 GMT');
  expect((await sandbox.fetch(url)).status).toBe(405);
  expect((await sandbox.fetch(`${DPI}/other`)).status).toBe(404);
  await expect(sandbox.fetch(url, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
  sandbox.setOnline(false);
  await expect(history()).rejects.toThrow(TypeError);
  expect(sandbox.log.at(-1)).toMatchObject({ name: 'invoice/list', ok: false, summary: 'Offline' });
});

test('pages 5,000 products and 10,000 invoices, and signs each page by itself', async () => {
  const catalog = Array.from({ length: 5000 }, (_, i) => ({
    id: `p${i}`,
    title: 'P',
    type: 'consumable' as const,
    price: '1',
  }));
  const { sandbox, post, history } = setup({ catalog });
  expect(await post('cont/list', { ...productsRequest(), PageSize: 2, PageNumber: 2 })).toMatchObject({
    CheckValue: sign('100000hasNext:TRUE5000p2p3'),
    ItemDetails: [{ Seq: 3 }, { Seq: 4 }],
  });
  for (let i = 0; i < 10_000; i++) sandbox.pay('p1');
  expect((await history({ PageNumber: 99 })).CPResult).toBe('hasNext:TRUE');
  const last = await history({ PageNumber: 100 });
  expect(last).toMatchObject({ CPResult: 'EOF', CheckValue: sign(`100000EOF10000${'p1'.repeat(100)}`) });
  expect(last.InvoiceDetails.at(-1).Seq).toBe(10_000);
  expect(sandbox.log).toHaveLength(1000);
});

test('prices in each of the 65 countries', async () => {
  const { post } = setup({
    catalog: [{ id: 'a', title: 'A', type: 'consumable', price: '9.99', prices: { FR: '1234.5' } }],
  });
  const prices: Record<string, string> = {};
  for (const country of MARKETS.keys()) {
    const [item] = (await post('cont/list', productsRequest(country))).ItemDetails;
    prices[country] = `${item.Price} ${item.CurrencyID}`;
    expect(prices[country]).toMatch(/^[1-9]\d*(\.\d{1,3})? [A-Z]{3}$/);
  }
  expect(Object.keys(prices)).toHaveLength(65);
  expect(prices).toMatchObject({
    US: '9.99 USD',
    DE: '9.49 EUR',
    FR: '1234.5 EUR',
    KR: '13500 KRW',
    CL: '9290 CLP',
    JO: '7.495 JOD',
  });
});

test('keeps customers and zones apart', async () => {
  const { sandbox, post, history, act } = setup({ securityKeyDev: 'dev' });
  sandbox.setServerType(1);
  const InvoiceID = sandbox.pay('coins_100');
  expect(await history()).toMatchObject({ CPResult: 'Your Invoice Not Found.', TotalCount: 0 });
  expect((await act('invoice/verify', InvoiceID)).CPStatus).toBe('990004');
  for (const base of ['https://sbox-dpi.invalid/openapi', 'https://dpi.invalid/dev/openapi']) {
    expect((await history({ base })).CPStatus).toBe('990002');
    expect((await history({ base, key: 'dev' })).TotalCount).toBe(1);
    expect((await history({ base, key: 'dev', CustomID: 'other' })).TotalCount).toBe(0);
    expect((await post('invoice/apply', { ...VIEWER, CustomID: 'other', InvoiceID }, base)).CPStatus).toBe(
      '990004',
    );
  }
});

test('a limited period runs from the first apply, and a refund ends verify and apply', async () => {
  const { sandbox, act, row } = setup();
  const id = sandbox.pay('pass_day');
  expect(await row()).toMatchObject({ AppliedStatus: false, Period: 1440, LimitEndTime: '', RemainTime: '' });
  expect(await act('invoice/verify', id)).toMatchObject({ CPStatus: '100000', AppID: '123', InvoiceID: id });
  for (const RemainTime of ['86400', '43200']) {
    sandbox.advanceClock(DAY / 2);
    expect((await act('invoice/apply', id)).AppliedTime).toBe('20260201000000');
    expect(await row()).toMatchObject({ AppliedStatus: true, LimitEndTime: '20260202000000', RemainTime });
  }
  sandbox.unapply(id);
  expect(await row()).toMatchObject({ AppliedStatus: false, LimitEndTime: '' });
  sandbox.refund(id);
  expect((await row()).CancelStatus).toBe(true);
  expect((await act('invoice/verify', id)).CPStatus).toBe('990005');
  expect((await act('invoice/apply', id)).CPStatus).toBe('990005');
});

test('filters by item type, and drops consumables and passes after 90 days', async () => {
  const { sandbox, history } = setup();
  const all = ['coins_100', 'film_neon', 'pass_day', 'kids_month'];
  const listed = async (ItemType = '2') =>
    (await history({ ItemType })).InvoiceDetails.map((row) => row.ItemID);
  for (const id of all) sandbox.pay(id);
  expect(await listed('1')).toEqual(['film_neon', 'pass_day']);
  sandbox.advanceClock(90 * DAY - 1000);
  expect(await listed()).toEqual(all);
  sandbox.advanceClock(1000);
  expect(await listed()).toEqual(['film_neon', 'kids_month']);
});
