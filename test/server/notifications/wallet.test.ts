import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { createWalletSandbox } from '../../../src/sandbox/node.js';
import { DATABASE_KINDS, freshDatabaseUrl, openStore } from '../../support/databases.js';
import { MINUTE, START } from '../../support/rig.js';
import { openShop } from '../shop.js';
import { BASE } from './phone-shop.js';

const now = () => START;
const wallet = createWalletSandbox({ now });
const CARD = { cardId: 'card', refId: 'ref', event: 'ADDED' };
const change = (fields = {}) => wallet.cardState({ ...CARD, ...fields });
const signing = (path, method = 'POST') => ({ claims: { API: { path, method } } });

async function open(kind, onCardState?, databaseUrl?) {
  const heard = [];
  const calls = [];
  const shop = await openShop({
    databaseUrl: databaseUrl ?? (await freshDatabaseUrl(kind)),
    now,
    fetch: (url) => calls.push(url),
    wallet: { ...wallet.options, onCardState: onCardState ?? ((state) => heard.push(state)) },
  });
  const post = async (notification) => (await notification.send(BASE, shop.reach)).status;
  const raw = async (path, token, init = {}) =>
    (
      await shop.reach(BASE + path, {
        method: 'POST',
        ...init,
        headers: { Authorization: token, ...init.headers },
      })
    ).status;
  return { ...shop, heard, calls, post, raw, state: () => shop.server.wallet.cardState('card', 'ref') };
}

test('each check refuses on its own', async () => {
  const shop = await open('sqlite');
  const bad = {
    ERR_JOSE_ALG_NOT_ALLOWED: [{ header: { alg: 'none' } }, { header: { alg: 'HS256' } }],
    cty: [{ header: { cty: 'CARD' } }],
    partnerId: [{ header: { partnerId: '4000000000000000002' } }, { header: { partnerId: undefined } }],
    ver: [{ header: { ver: '4' } }, { header: { ver: undefined } }],
    certificateId: [{ header: { certificateId: 'B2' } }, { header: { certificateId: undefined } }],
    utc: [-10 * MINUTE - 1, 10 * MINUTE + 1, Number.NaN].map((age) => ({ header: { utc: START + age } })),
    method: [signing('/cards/card/ref?cc2=US&event=ADDED', 'GET')],
    path: [
      '/cards/other/ref?cc2=US&event=ADDED',
      '/cards/card/other',
      '/cards/card/ref?cc2=US&event=DELETED',
      '/cards/card/ref?cc2=GB&event=ADDED',
      '/elsewhere/cards/card/ref',
      undefined,
    ].map((path) => signing(path)),
    refId: [{ claims: { refId: 'other' } }],
    event: [{ event: '' }],
  };
  for (const [check, cases] of Object.entries(bad)) {
    for (const fields of cases) {
      expect(await shop.post(change(fields)), JSON.stringify(fields)).toBe(401);
      expect(shop.log.at(-1).errors[0].message).toContain(`(${check})`);
    }
  }
  expect(await shop.post(createWalletSandbox({ now }).cardState(CARD))).toBe(401);
  expect(await shop.raw('/cards/card/ref?event=ADDED', '')).toBe(401);
  expect(await shop.state()).toBeUndefined();
});

test('every form that Samsung may send is taken', async () => {
  const shop = await open('sqlite');
  const good = [
    { header: { ver: '2', certificateId: undefined } },
    { header: { ver: 3, utc: START - 10 * MINUTE } },
    { header: { utc: START + 10 * MINUTE } },
    signing('/pay/cards/card/ref?event=ADDED&cc2=US'),
    signing('/cards/card/ref'),
    { refId: 'ü/1 %', event: 'NOVEL' },
  ];
  for (const fields of good) expect(await shop.post(change(fields)), JSON.stringify(fields)).toBe(200);
  expect(await shop.server.wallet.cardState('card', 'ü/1 %')).toMatchObject({ event: 'NOVEL' });

  const path = '/cards/card/ref?cc2=US&event=ADDED';
  for (const body of [undefined, '{', 'x'.repeat(100_000)])
    expect(await shop.raw(path, change().token, { body })).toBe(200);
  const { token } = change(signing(`/shop/pay${path}`));
  expect(await shop.raw(path, token, { headers: { 'X-Forwarded-Prefix': '/shop' } })).toBe(200);
});

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('the latest state by signed time is kept, a repeat changes nothing, and the callback is not called', async () => {
    const shop = await open(kind);
    const callback = 'https://wallet.invalid/callback';
    const deleted = change({ event: 'DELETED', country: 'GB', callback });
    const reply = await deleted.send(BASE, shop.reach);
    expect([reply.status, await reply.text()]).toEqual([200, '']);
    for (const late of [deleted, change({ header: { utc: START - 1 } }), change()])
      expect(await shop.post(late)).toBe(200);
    const body = '{"callback":"https://other.invalid"}';
    expect(await shop.raw('/cards/card/ref?cc2=GB&event=DELETED', deleted.token, { body })).toBe(200);

    const state = { ...CARD, event: 'DELETED', country: 'GB', callback, signedAt: START };
    expect([await shop.state(), shop.heard, shop.calls]).toEqual([state, [state], []]);
    await shop.post(change({ header: { utc: START + 1 } }));
    expect(await shop.state()).toEqual({ ...CARD, country: 'US', signedAt: START + 1 });
  });

  test('a token that does not sign its event serves for one event only, on any instance', async () => {
    const one = await open(kind);
    const two = await open(kind, undefined, one.databaseUrl);
    const { token } = change(signing('/cards/card/ref'));
    const use = (shop, event) => shop.raw(`/cards/card/ref?cc2=US&event=${event}`, token);
    const answers = await Promise.all([use(one, 'ADDED'), use(two, 'DELETED')]);
    expect(answers.toSorted()).toEqual([200, 401]);
    expect([await use(two, 'ADDED'), await use(one, 'DELETED')]).toEqual(answers);
    expect((await one.state()).event).toBe(answers[0] === 200 ? 'ADDED' : 'DELETED');
  });

  test('a failure to store gets 503 and does not use the token up; a hook that throws loses nothing', async () => {
    const shop = await open(kind, () => {
      throw new Error('The hook broke.');
    });
    const { database, close } = await openStore(shop.databaseUrl);
    const rename = (from, to) =>
      database.query((db) => sql.raw(`alter table ${from} rename to ${to}`).execute(db));
    await rename('wallet_cards', 'elsewhere');
    expect(await shop.post(change())).toBe(503);
    await rename('elsewhere', 'wallet_cards');
    await close();
    expect(await shop.post(change())).toBe(200);
    expect(await shop.state()).toMatchObject(CARD);
  });
});

test.each(DATABASE_KINDS)("on %s, a partner's cards are listed, the latest change first", async (kind) => {
  const shop = await open(kind);
  for (const [age, refId] of ['a', 'b'.repeat(300), 'c'].entries()) {
    await shop.post(change({ refId, header: { utc: START - age } }));
  }
  const listed = async (server, page?) => (await server.wallet.cardStates(page)).map(({ refId }) => refId[0]);
  expect(await listed(shop.server)).toEqual(['a', 'b', 'c']);
  expect(await listed(shop.server, { limit: 1, offset: 2 })).toEqual(['c']);
  const other = await openShop({
    databaseUrl: shop.databaseUrl,
    wallet: { ...wallet.options, partnerId: '4' },
  });
  expect(await listed(other.server)).not.toContain('a');
});

test('long text in the parts that are not signed is refused, cut or dropped', async () => {
  const { post, heard } = await open('sqlite');
  const long = 'x'.repeat(5000);
  const unsigned = signing('/cards/card/ref');
  expect(await post(change({ ...unsigned, event: long }))).toBe(401);
  expect(await post(change({ ...unsigned, country: long, callback: `https://wallet.invalid/${long}` }))).toBe(
    200,
  );
  expect(heard).toEqual([{ ...CARD, country: 'x'.repeat(10), signedAt: START }]);
});
