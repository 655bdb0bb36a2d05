import { Hono } from 'hono';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { customerCode } from '../../src/checkout/ledger/customer-id.js';
import { createGalaxySandbox } from '../../src/sandbox/node.js';
import { routeName } from '../../src/server/core/operations.js';
import { addKey, listKeys, removeKey } from '../../src/server/features/operators/keys.js';
import { describeOperations, openServer } from '../../src/server/server.js';
import { settings } from '../released/fixtures.js';
import { openServer as openReleased, restoreDatabase } from '../released/server.js';
import { cutOffPostgres, DATABASE_KINDS, HAS_POSTGRES } from '../support/databases.js';
import { CATALOG, DAY, HOUR, START } from '../support/rig.js';
import { ADMIN_KEY, openQuietShop } from './quiet-shop.js';
import { unreachable, VIEWER } from './shop.js';

const customerId = VIEWER;
const coins = (requestId, more = {}) => ({ customerId, requestId, balance: 'gold', amount: 5, ...more });
const WEB_PLAN = {
  id: 'w1',
  title: 'Web plan',
  entitlements: ['premium'],
  billedBy: 'flix.example',
  renews: true,
  endsAt: START + 20 * DAY,
};
const BY_COMMAND = { actor: { name: 'command (root)', role: 'admin' } };

/** Another process on the shop's database, as the `keys` command is. */
async function beside({ sandbox, databaseUrl }, options = {}) {
  const { server, context } = await openServer({
    appId: sandbox.appId,
    securityKey: 'not used',
    auth: { mode: 'samsung-uid' },
    backgroundWork: false,
    logger: { info() {}, warn() {}, error() {} },
    now: sandbox.now,
    databaseUrl,
    ...options,
  });
  onTestFinished(server.close);
  const run = (statement) => context.database.query((db) => sql.raw(statement).execute(db));
  return {
    context,
    run,
    add: (name, role) => addKey(context, { name, role }, BY_COMMAND),
    remove: (name) => removeKey(context, name, BY_COMMAND),
    async dump() {
      const tables = ['keys', 'sessions', 'audit', 'search', 'unindexed'];
      return JSON.stringify(await Promise.all(tables.map((name) => run(`select * from checkout_${name}`))));
    },
  };
}

async function post(shop, path, secret) {
  const reply = await shop.server.app.request(path, {
    method: 'POST',
    headers: { Authorization: `Bearer ${secret}` },
  });
  return { status: reply.status, ...(await reply.json()) };
}

const found = async (shop, query) =>
  (await shop.server.search({ query })).matches.map((one) => `${one.customerId} ${one.kind}`);

async function reportUnlisted(shop, orderId, reportedInvoiceId, who = customerId) {
  await shop.call('order', { customerId: who, orderId, productId: 'film' });
  await shop.call('payment', { customerId: who, orderId, outcome: 'paid', reportedInvoiceId });
}

test('each role may do what the manual says, and no more', async () => {
  const shop = await openQuietShop();
  const keys = await beside(shop);
  const allowed = {};
  for (const role of ['read', 'support', 'admin']) {
    const key = await keys.add(role, role);
    allowed[role] = [];
    for (const name of describeOperations().keys()) {
      if ((await shop.admin(routeName(name), {}, key)).status !== 403) allowed[role].push(name);
    }
    expect((await post(shop, '/console/sign-in', key)).operations).toEqual(allowed[role]);
    expect((await shop.get('metrics', { Authorization: `Bearer ${key}` })).status).toBe(200);
  }
  const declared = [...describeOperations()];
  expect(allowed.admin).toHaveLength(declared.length);
  expect(allowed.read).toEqual(declared.filter(([, { changes }]) => !changes).map(([name]) => name));
  expect(allowed.support).toEqual(
    expect.arrayContaining(['refresh', 'grant', 'revoke', 'cancel', 'transfer', 'resend']),
  );
  for (const name of ['erase', 'spend']) expect(allowed.support).not.toContain(name);
});

test("a server with no key leaves the seller's own /metrics and /console alone", async () => {
  const shop = await openQuietShop({ adminKey: undefined });
  const host = new Hono().route('/', shop.server.app).get('*', (c) => c.text("the seller's"));
  for (const path of ['/metrics', '/console'])
    expect(await (await host.request(path)).text()).toBe("the seller's");
  const key = await (await beside(shop)).add('ana', 'read');
  expect((await shop.admin('overview', {}, key)).status).toBe(200);
  expect((await shop.get('console')).status).toBe(200);
});

test('the console cannot be framed or read by another site, and reads no cookie', async () => {
  const shop = await openQuietShop();
  const { headers } = await shop.get('console');
  expect(headers.get('Content-Security-Policy')).toMatch(
    /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
  );
  expect(headers.get('Content-Security-Policy')).not.toContain('unsafe');
  expect(headers.get('X-Frame-Options')).toBe('DENY');
  for (const path of ['/console', '/console/sign-in', '/v1/admin/overview', '/metrics']) {
    for (const method of ['GET', 'POST', 'OPTIONS']) {
      for (const Authorization of ['', `Bearer ${ADMIN_KEY}`]) {
        const reply = await shop.server.app.request(path, {
          method,
          headers: { Authorization, Origin: 'https://other.invalid' },
        });
        expect([...reply.headers.keys()].filter((name) => /^(access-control|set-cookie)/.test(name))).toEqual(
          [],
        );
      }
    }
  }
});

test('a link signs in once and briefly, and a session lasts a shift', async () => {
  const shop = await openQuietShop();
  const link = async () => (await post(shop, '/console/link', ADMIN_KEY)).ticket;
  const [ticket, late] = [await link(), await link()];
  expect((await shop.admin('overview', {}, ticket)).status).toBe(401);
  const tries = await Promise.all([1, 2, 3].map(() => post(shop, '/console/sign-in', ticket)));
  expect(tries.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
  const { token } = tries.find(({ status }) => status === 200);
  // A session cannot prolong itself.
  for (const path of ['/console/sign-in', '/console/link'])
    expect((await post(shop, path, token)).status).toBe(401);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + HOUR });
  onTestFinished(() => void vi.useRealTimers());
  expect((await post(shop, '/console/sign-in', late)).status).toBe(401);
  expect((await shop.admin('overview', {}, token)).status).toBe(200);
  vi.setSystemTime(Date.now() + 12 * HOUR);
  expect((await shop.admin('overview', {}, token)).status).toBe(401);
});

test.runIf(HAS_POSTGRES)('a named key goes on scraping while the database is down', async () => {
  const shop = await openQuietShop({ kind: 'postgres' });
  const headers = { Authorization: `Bearer ${await (await beside(shop)).add('prometheus', 'read')}` };
  await shop.get('metrics', headers);
  onTestFinished(await cutOffPostgres(shop.databaseUrl));
  expect(await (await shop.get('metrics', headers)).text()).toContain('checkout_database_up 0');
});

test.runIf(HAS_POSTGRES)('indexing after an upgrade waits for a ledger that is locked', async () => {
  const databaseUrl = await restoreDatabase('postgres', '0.1.0');
  const shop = await openReleased('postgres', databaseUrl, { backgroundWork: false });
  const { context, run } = await beside({ ...shop, databaseUrl });
  await run(`delete from checkout_jobs where kind <> 'search-index'`);
  let work: Promise<unknown> | undefined;
  await context.database.transact(async (trx) => {
    await sql`select 1 from checkout_ledgers for update`.execute(trx);
    work = shop.server.runDueWork();
    const blocked = sql`select 1 from pg_locks where not granted`;
    await expect.poll(async () => (await blocked.execute(trx)).rows, { timeout: 30_000 }).not.toEqual([]);
  });
  await work;
  expect((await run(`select * from checkout_unindexed where tenant like '%/PRD'`)).rows).toEqual([]);
});

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  test('a key is stored as a hash, holds in its own zone, and stops with its sessions when removed', async () => {
    const shop = await openQuietShop({ kind });
    const keys = await beside(shop);
    const key = await keys.add('Ana Díaz', 'support');
    const staging = await (await beside(shop, { zone: 'DEV' })).add('Ana Díaz', 'admin');
    const [session, other] = [
      await post(shop, '/console/sign-in', key),
      await post(shop, '/console/sign-in', key),
    ];
    expect(session).toMatchObject({ name: 'Ana Díaz', role: 'support', zone: 'PRD' });
    expect(await listKeys(keys.context)).toEqual([{ name: 'Ana Díaz', role: 'support', createdAt: START }]);
    await expect(keys.add('Ana Díaz', 'admin')).rejects.toThrow('already');
    for (const name of ['', 'ADMIN_KEY', 'command (root)', 'a\nb'])
      await expect(keys.add(name, 'read')).rejects.toThrow('name');

    const statuses = (...secrets) =>
      Promise.all(secrets.map(async (one) => (await shop.admin('overview', {}, one)).status));
    await post(shop, '/console/sign-out', other.token);
    expect(await statuses(key, session.token, other.token, staging)).toEqual([200, 200, 401, 401]);
    for (const secret of [key, session.token])
      expect((await keys.dump()) + JSON.stringify(shop.log)).not.toContain(secret);

    await keys.remove('Ana Díaz');
    await keys.add('Ana Díaz', 'support');
    expect(await statuses(key, session.token, ADMIN_KEY)).toEqual([401, 401, 200]);
    await expect(keys.remove('nobody')).rejects.toThrow('no key of that name');
    expect((await shop.server.audit()).entries.map(({ operation }) => operation)).toEqual([
      'keys add',
      'keys remove',
      'keys add',
    ]);
  });

  test("a session of ADMIN_KEY's ends when that key is changed", async () => {
    const shop = await openQuietShop({ kind });
    const { token } = await post(shop, '/console/sign-in', ADMIN_KEY);
    const same = await openQuietShop({ databaseUrl: shop.databaseUrl });
    const changed = await openQuietShop({ databaseUrl: shop.databaseUrl, adminKey: `${ADMIN_KEY}-2` });
    expect([
      (await same.admin('overview', {}, token)).status,
      (await changed.admin('overview', {}, token)).status,
    ]).toEqual([200, 401]);
  });

  test('each change is logged once with who, when, what and why, and no look-up or refusal is', async () => {
    const shop = await openQuietShop({ kind });
    const key = await (await beside(shop)).add('ana', 'support');
    const invoiceId = await shop.buy('month');
    await shop.buy('film', 'other');
    for (const _ of [1, 2]) await shop.admin('grant', coins('a', { reason: 'An outage\0' }), key);
    await shop.admin('revoke', coins('b', { amount: 500 }), key);
    await shop.admin('customer', { customerId }, key);
    await shop.admin('refresh', { customerId }, key);
    await shop.admin(
      'transfer',
      { invoiceId, toCustomerId: 'other', requestId: 't', reason: 'Wrong account' },
      key,
    );
    await shop.admin('cancel', { customerId: 'other', invoiceId, reason: 'Asked to' }, key);
    await shop.server.revoke(coins('c', { note: 'A mistake' }));

    const { entries } = await shop.server.audit({ customerId });
    expect(entries.at(-1)).toEqual({
      id: expect.any(String),
      at: START,
      actor: 'ana',
      operation: 'grant',
      customerId,
      reason: 'An outage\0',
      details: { requestId: 'a', balance: 'gold', amount: 5 },
    });
    const lines = async (filter) =>
      (await shop.server.audit(filter)).entries.map(
        ({ actor, operation, reason }) => `${actor} ${operation} ${reason}`,
      );
    expect((await lines({ customerId })).filter((line) => !line.includes('cancel'))).toEqual([
      'embedded revoke A mistake',
      'ana transfer Wrong account',
      'ana refresh undefined',
      'ana grant An outage\0',
    ]);
    expect(await lines({ customerId: 'other' })).toEqual([
      'ana cancel Asked to',
      'ana transfer Wrong account',
    ]);
    expect(await lines({ actor: 'embedded' })).toEqual(['embedded revoke A mistake']);
  });

  test('a change whose audit row cannot be written is not made', async () => {
    const shop = await openQuietShop({ kind });
    const other = await beside(shop);
    const invoiceId = await shop.buy('film');
    await shop.buy('coins');
    await shop.news();
    await other.run('alter table checkout_audit rename to put_aside');
    for (const [name, request] of [
      ['grant', coins('a')],
      ['transfer', { invoiceId, toCustomerId: 'other', requestId: 't' }],
      ['erase', { customerId }],
      ['revoke', coins('b')],
      ['spend', coins('c')],
      ['outside-plans', { customerId, store: 'web', version: 1, plans: [WEB_PLAN] }],
      ['import', { customers: [{ customerId: 'ada', country: 'US' }] }],
      ['resend', { eventId: (await shop.server.events({})).events[0].id }],
    ]) {
      expect((await shop.admin(name, request)).status, name).toBeGreaterThanOrEqual(500);
    }
    await expect(other.add('ana', 'read')).rejects.toThrow();
    expect([await shop.gold(), await shop.names(), await listKeys(other.context)]).toEqual([
      100,
      ['film'],
      [],
    ]);
    expect([await shop.news(), (await shop.server.importProgress()).waiting]).toEqual([[], 0]);
  });

  test('erasure leaves the facts in the audit log, and nothing that leads to the customer', async () => {
    const shop = await openQuietShop({ kind });
    const [kept, moved] = [await shop.buy('month'), await shop.buy('film', 'other')];
    const code = customerCode(customerId);
    await shop.admin('grant', coins('a', { note: 'A private remark' }));
    await shop.admin('cancel', { customerId, invoiceId: kept, reason: `${code} rang` });
    await shop.admin('transfer', {
      invoiceId: moved,
      toCustomerId: customerId,
      requestId: 't',
      reason: "It is Viewer-1's",
    });
    await shop.admin('erase', { customerId, reason: `${customerId} asked` });

    const dump = (await (await beside(shop)).dump()).toLowerCase();
    for (const text of [customerId, code, code.replace('-', ''), kept, 'private'])
      expect(dump).not.toContain(text.toLowerCase());
    const { entries } = await shop.server.audit();
    expect(entries.filter(({ erased }) => erased)).toMatchObject([
      { operation: 'erase', actor: 'ADMIN_KEY', reason: '[erased] asked' },
      { operation: 'transfer', reason: "It is [erased]'s" },
      { operation: 'cancel', reason: '[erased] rang' },
      { operation: 'grant', details: { balance: 'gold', amount: 5 } },
    ]);
    expect((await shop.server.audit({ customerId: 'other' })).entries).toMatchObject([
      { details: { toCustomerId: '[erased]' } },
    ]);
    expect([await found(shop, code), await found(shop, kept)]).toEqual([[], []]);
  });

  test('search takes whatever the viewer has, in any case and with any spaces', async () => {
    const shop = await openQuietShop({ kind });
    const invoiceId = await shop.buy('month');
    await reportUnlisted(shop, 'order-7', 'DO27-Lost');
    const long = '"'.repeat(200);
    for (const id of ['Ann Lee', 'annlee', long]) await shop.call('sync', { customerId: id });
    await (await beside(shop, { zone: 'DEV' })).context.invoke(
      'grant',
      coins('a', { customerId: 'staging' }),
      BY_COMMAND.actor,
    );

    const spaced = (text) => ` ${[...text.toLowerCase()].join(' ')}\u200e\n`;
    expect(await found(shop, ' VIEWER-1 ')).toEqual(['viewer-1 customer']);
    expect(await found(shop, spaced(invoiceId))).toEqual(['viewer-1 invoice']);
    expect(await found(shop, 'do27-LOST')).toEqual(['viewer-1 reported-invoice']);
    expect(await found(shop, 'ORDER-7')).toEqual(['viewer-1 order']);
    expect(await found(shop, 'annlee')).toEqual(['annlee customer', 'Ann Lee customer']);
    for (const id of [customerId, 'Ann Lee', long]) {
      const misheard = customerCode(id).replace('-', '').replaceAll('0', 'O').replaceAll('1', 'l');
      for (const code of [customerCode(id), spaced(misheard)])
        expect(await found(shop, code)).toEqual([`${id} customer-code`]);
    }
    for (const query of ['viewer', '%', "' or 1=1 --", 'a\0\ud800', 'staging'])
      expect(await found(shop, query)).toEqual([]);
    for (const query of [' ', 'x'.repeat(501)])
      expect((await shop.admin('search', { query })).status).toBe(400);
    // The code finds a customer, and is nothing more.
    expect((await shop.admin('customer', { customerId: customerCode(customerId) })).status).toBe(404);
  });

  test('search finds a Galaxy Store order number', async () => {
    const galaxy = createGalaxySandbox({ now: () => START });
    const shop = await openQuietShop({ kind, galaxyStore: galaxy.options });
    shop.dpi = (url, init) => (url.startsWith(galaxy.options.url) ? galaxy : shop.sandbox).fetch(url, init);
    await galaxy.buy('film', { obfuscatedAccountId: customerId }).send('http://shop.invalid/pay', shop.reach);
    await shop.pass(0);
    const [{ data }] = (await shop.server.galaxyEvents()).events;
    expect((await shop.server.search({ query: ` ${data.orderId.toLowerCase()}` })).matches).toMatchObject([
      { customerId, id: data.orderId },
    ]);
  });

  test.each(['0.1.0', '0.2.0'])('search finds the customers that %s stored', async (release) => {
    for (const inBackground of [false, true]) {
      const databaseUrl = await restoreDatabase(kind, release);
      const shop = await openReleased(kind, databaseUrl, { release, backgroundWork: false });
      const { purchases } = await shop.server.customer({ customerId: settings.customerId });
      if (inBackground) {
        await shop.server.runDueWork();
        const { run } = await beside({ ...shop, databaseUrl });
        expect((await run(`select * from checkout_unindexed where tenant like '%/PRD'`)).rows).toEqual([]);
      }
      const invoices = purchases.filter(({ source }) => source !== 'gift').map(({ invoiceId }) => invoiceId);
      for (const query of [
        customerCode(settings.customerId),
        settings.customerId.toUpperCase(),
        ...invoices,
      ]) {
        expect(await shop.server.search({ query: query.toLowerCase() })).toMatchObject({
          matches: expect.arrayContaining([expect.objectContaining({ customerId: settings.customerId })]),
          indexing: false,
        });
      }
    }
  });

  test('the overview lists what needs a person, until it is put right', async () => {
    let receiverIsDown = false;
    const shop = await openQuietShop({
      kind,
      onEvent: () => receiverIsDown && Promise.reject(new Error('down')),
    });
    const listed = async (request) =>
      (await shop.server.overview(request)).attention.map((one) => `${one.kind} ${one.customerId}`);
    await shop.buy('month', 'twice');
    const year = await shop.buy('year', 'twice');
    await shop.pass(0);
    receiverIsDown = true;
    await shop.buy('film', 'unheard');
    await shop.pass(4 * DAY, 6 * HOUR);
    receiverIsDown = false;
    await reportUnlisted(shop, 'a', undefined, 'early');
    await shop.pass(1000);
    await reportUnlisted(shop, 'b', 'DO-LOST', 'late');
    expect(await listed()).toEqual([
      'billed-twice twice',
      'not-listed late',
      'not-listed early',
      'failed-event unheard',
    ]);
    expect(await shop.server.overview({ limit: 1 })).toMatchObject({
      more: ['not-listed'],
      attention: { length: 3 },
      dpi: { state: 'answering' },
    });

    await shop.server.cancel({ customerId: 'twice', invoiceId: year });
    await shop.server.resend({ failed: true });
    await shop.buy('film', 'early');
    expect(await listed()).toEqual(['not-listed late']);
    shop.sandbox.advanceClock(46 * DAY);
    expect(await listed()).toEqual([]);
  });
});

describe('the answer in plain words', () => {
  const NOBODY = 'They cannot watch: nothing is unlocked.';
  const refresh = (shop) => shop.server.refresh({ customerId, country: 'US' });

  test.each([
    [
      'nothing was bought',
      (shop) => shop.call('sync'),
      NOBODY,
      /Nothing was bought.*transfer the purchase here/,
    ],
    [
      'all is well',
      (shop) => shop.buy('month'),
      'They can watch premium.',
      /another account.*transfer the purchase to that code.*charged only for Monthly \(Samsung Checkout\)/,
    ],
    [
      'a payment is not listed',
      (shop) => reportUnlisted(shop, 'a', 'DO-LOST'),
      NOBODY,
      /reported paying 9.99 USD for A film on 10 January 2027.*invoice DO-LOST/,
    ],
    [
      'a payment failed on the TV',
      async (shop) => {
        await shop.call('order', { orderId: 'a', productId: 'film' });
        await shop.call('payment', { orderId: 'a', outcome: 'failed' });
      },
      NOBODY,
      /began to buy A film.*the payment failed/,
    ],
    [
      'a pass has not started',
      (shop) => shop.sandbox.pay('pass', customerId) && refresh(shop),
      NOBODY,
      /Day pass.*has not started.*next open the app/,
    ],
    [
      'a pass is over',
      (shop) => shop.buy('pass').then(() => shop.pass(2 * DAY)),
      NOBODY,
      /Day pass ended on 11 January 2027/,
    ],
    [
      'a film was refunded',
      async (shop) => {
        shop.sandbox.refund(await shop.buy('film'));
        await refresh(shop);
      },
      NOBODY,
      /A film was refunded/,
    ],
    [
      'a plan was cancelled',
      async (shop) => {
        await shop.server.cancel({ customerId, invoiceId: await shop.buy('month') });
        await shop.pass(40 * DAY);
      },
      NOBODY,
      /Monthly (was cancelled, and )?ended on 10 February 2027.*subscribe again/,
    ],
    [
      'DPI is down at a renewal',
      async (shop) => {
        await shop.buy('month');
        shop.dpi = unreachable;
        await shop.pass(40 * DAY, 5 * DAY);
      },
      'They can watch premium.',
      /cannot read Samsung.*Monthly was due to renew on 10 February 2027.*keep their access/,
    ],
    [
      'the web bills them too',
      async (shop) => {
        await shop.buy('month');
        await shop.server.outsidePlans({ customerId, store: 'web', version: 1, plans: [WEB_PLAN] });
      },
      'They can watch premium, but are billed twice.',
      /each renew(?=.*from Samsung Checkout can be cancelled below)(?=.*from flix.example can be cancelled only there)/,
    ],
    [
      'a film was paid for twice',
      (shop) => shop.buy('film').then(() => shop.buy('film')),
      'They can watch film.',
      /paid twice for A film/,
    ],
    [
      'a gift is over',
      async (shop) => {
        await shop.server.grant({ customerId, requestId: 'a', entitlement: 'premium', endsAt: START + DAY });
        await shop.pass(DAY);
      },
      NOBODY,
      /gift of premium ended on 11 January 2027/,
    ],
    [
      'a plan was transferred away',
      async (shop) => {
        await shop.call('sync', { customerId: 'other' });
        await shop.server.transfer({
          invoiceId: await shop.buy('month'),
          toCustomerId: 'other',
          requestId: 't',
        });
      },
      NOBODY,
      /Monthly was .*transferred to another account.* other/,
    ],
  ])('when %s', async (_, arrange, headline, words) => {
    const shop = await openQuietShop();
    await arrange(shop);
    const { answer } = await shop.server.explain({ customerId });
    expect([answer.headline, answer.canWatch]).toEqual([headline, headline !== NOBODY]);
    expect(
      answer.findings
        .map(({ text, advice, otherCustomerId = '' }) => `${text} ${advice} ${otherCustomerId}`)
        .join(' '),
    ).toMatch(words);
  });

  describe('a free trial', () => {
    async function openWithTrial() {
      const catalog = [{ ...CATALOG[3], cycle: { unit: 'month', every: 1, trialDays: 7 } }];
      const shop = await openQuietShop({}, { catalog });
      return { shop, invoiceId: await shop.buy('month') };
    }
    async function words(shop) {
      const { purchases, timeline } = await shop.server.explain({ customerId });
      return [purchases[0].status, purchases[0].period, `${timeline.at(-1).label}: ${timeline.at(-1).text}`];
    }
    const BEGAN = 'Began a free trial: Monthly';
    const BOUGHT = 'Bought: Monthly, 7.99 USD';

    test('is named until its first charge', async () => {
      const { shop } = await openWithTrial();
      expect(await words(shop)).toEqual(['Free trial', 'First charge on 17 January 2027', BEGAN]);
      await shop.pass(8 * DAY);
      expect(await words(shop)).toEqual(['Renews', 'Renews on 17 February 2027', BOUGHT]);
    });

    test('that is cancelled never reads as paid for', async () => {
      const { shop, invoiceId } = await openWithTrial();
      await shop.pass(1000);
      await shop.server.cancel({ customerId, invoiceId });
      expect(await words(shop)).toEqual(['Will not renew', 'Free trial until 17 January 2027', BEGAN]);
      await shop.pass(8 * DAY);
      expect(await words(shop)).toEqual(['Ended', 'Free trial ended on 17 January 2027', BEGAN]);
    });

    test.each([
      ['down', unreachable],
      ['silent', () => new Promise(() => {})],
    ])('is left unmarked while DPI is %s and has given no catalog', async (_, dpi) => {
      const { shop } = await openWithTrial();
      shop.dpi = dpi;
      expect(await words(shop)).toEqual(['Renews', 'Renews on 17 January 2027', BOUGHT]);
    });

    test('stays marked in an outage', async () => {
      const { shop } = await openWithTrial();
      const before = await words(shop);
      shop.dpi = unreachable;
      shop.sandbox.advanceClock(DAY);
      expect(await words(shop)).toEqual(before);
    });

    test('is not asked about by a command, which has no key', async () => {
      const { shop } = await openWithTrial();
      const fetch = vi.fn(unreachable);
      const { context } = await beside(shop, { fetch });
      await context.invoke('explain', { customerId }, BY_COMMAND.actor);
      expect(fetch).not.toHaveBeenCalled();
    });
  });

  test('tells two plans of one title apart by their stores', async () => {
    const shop = await openQuietShop();
    await shop.buy('month');
    await shop.pass(1000);
    const plans = [{ ...WEB_PLAN, title: 'Monthly', endsAt: START + 60 * DAY }];
    await shop.server.outsidePlans({ customerId, store: 'web', version: 1, plans });
    const { access, timeline } = await shop.server.explain({ customerId });
    expect(access[0].text).toBe('From Monthly (flix.example), which renews on 11 March 2027');
    expect(timeline.filter(({ label }) => label === 'Bought').map(({ text }) => text)).toEqual([
      'Monthly (flix.example)',
      'Monthly, 7.99 USD',
    ]);
  });

  test("gives dates in the agent's time zone, and a timeline that says who acted", async () => {
    const shop = await openQuietShop();
    await shop.buy('month');
    await shop.pass(1000);
    await shop.admin('grant', coins('a', { reason: 'An outage' }));
    const { purchases, timeline } = await shop.server.explain({ customerId, timeZone: 'Pacific/Auckland' });
    expect(purchases[0]).toMatchObject({
      period: 'Renews on 11 February 2027',
      billedBy: 'Samsung Checkout',
      canCancel: true,
    });
    expect(timeline.map(({ label, text, by }) => [label, text, by])).toEqual([
      ['Given', '5 gold: An outage', 'ADMIN_KEY'],
      ['Delivered', 'Monthly until 11 February 2027', undefined],
      ['Bought', 'Monthly, 7.99 USD', undefined],
    ]);
    await expect(shop.server.explain({ customerId, timeZone: 'Mars' })).rejects.toThrow('"timeZone" must be');
  });
});
