// Wrote this folder. It is kept as a record, and runs only from a folder at the top of the release: see README.md.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import { createGalaxySandbox, createSandbox, createWalletSandbox } from '../lib/sandbox/node.js';
import { createCheckoutServer } from '../lib/server/index.js';

const [OUT, POSTGRES_URL] = process.argv.slice(2);
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const START = Date.UTC(2026, 10, 2, 12);
const VIEWER = 'viewer-1';
const GIFTED = 'viewer-2';
const ERASED = 'viewer-3';
const PHONE = 'viewer-4';
const ADMIN_KEY = 'not-a-secret-'.repeat(3);
const WEBHOOK_URL = 'http://hooks.invalid/checkout';
const WEBHOOK_SECRET = `whsec_${btoa('not-a-secret-'.repeat(2))}`;
const SERVER_URL = 'http://shop.invalid';
const DPI_URL = 'http://dpi.invalid/openapi';
const BUNDLE = 'lib/web/tizen-checkout.js';

const monthly = { unit: 'month', every: 1 };
const usd = (price) => ({ US: { price, currency: 'USD' } });
const settings = {
  appId: '3201901000000',
  customerId: VIEWER,
  catalog: [
    { id: 'coins', title: '100 coins', type: 'consumable', price: '0.99' },
    { id: 'film', title: 'Été à Séoul 서울', type: 'non-consumable', price: '9.99' },
    { id: 'pass', title: 'Day pass', type: 'limited-period', price: '1.99', periodMinutes: 1440 },
    { id: 'month', title: 'Monthly', type: 'subscription', price: '7.99', cycle: monthly },
    { id: 'sports', title: 'Sports', type: 'subscription', price: '14.99', cycle: monthly },
    { id: 'vod', title: 'Films', type: 'dynamic', price: '1' },
  ],
  products: {
    coins: { balance: 'gold', amount: 100 },
    month: { entitlement: 'premium' },
    phone_month: { entitlement: 'music' },
    phone_coins: { balance: 'gold', amount: 50 },
  },
  dynamicProducts: {
    vod: {
      titles: [
        { id: 'dune_rent', title: 'Dune Sea', rentalMinutes: 2880, entitlement: 'dune', prices: usd('3.99') },
        { id: 'reef_buy', title: 'The Reef', prices: usd('12.99') },
      ],
    },
  },
};

function save(path, value) {
  mkdirSync(dirname(join(OUT, path)), { recursive: true });
  writeFileSync(join(OUT, path), typeof value === 'string' ? value : `${format(value)}\n`);
}

/** JSON with a line for each record. */
function format(value, indent = '') {
  const flat = JSON.stringify(value);
  if (typeof value !== 'object' || flat.length < 100 || indent.length > 4 || value.invoiceId || value.key) return flat;
  const inner = `${indent}  `;
  const list = Array.isArray(value);
  const lines = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) => `${inner}${list ? '' : `${JSON.stringify(name)}: `}${format(item, inner)}`);
  return `${list ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${list ? ']' : '}'}`;
}

function memoryStorage() {
  const items = {};
  return {
    items,
    getItem: (key) => items[key] ?? null,
    setItem: (key, value) => void (items[key] = value),
    removeItem: (key) => void delete items[key],
  };
}

/** A sandbox whose clock moves only when told, and one TV. */
function openSandbox(verifyProduct) {
  const saved = memoryStorage();
  const sandbox = createSandbox({ catalog: settings.catalog, now: () => START, storage: saved, verifyProduct });
  const tv = { indexedDB: new IDBFactory(), localStorage: memoryStorage() };
  const globals = { ...tv, IDBKeyRange, webapis: sandbox.webapis, document: new EventTarget(), performance: { now: () => 0 } };
  const source = readFileSync(BUNDLE, 'utf8');
  async function launch(options) {
    Object.assign(globalThis, { self: globalThis });
    new Function(...Object.keys(globals), source).call(globalThis, ...Object.values(globals));
    const checkout = globalThis.TizenCheckout.createCheckout({ appId: settings.appId, now: sandbox.tvNow, ...options });
    await checkout.sync();
    return checkout;
  }
  const standalone = () =>
    launch({ securityKey: sandbox.securityKey, products: settings.products, dpiUrl: DPI_URL, fetch: sandbox.fetch });
  async function buy(checkout, id, expected = 'delivered') {
    sandbox.advanceClock(MINUTE);
    const result = await checkout.buy(id);
    assert.equal(result.status, expected, `${id}: ${result.error}`);
    return result.invoiceId;
  }
  const dpiState = () => JSON.parse(saved.items['tizen-checkout-sandbox']);
  return { sandbox, tv, launch, standalone, buy, dpiState };
}

async function openServer(databaseUrl, more = () => ({})) {
  const post = async (body) => (await server.app.request('/cp/verify', { method: 'POST', body })).json();
  const shop = openSandbox((request) => post(JSON.stringify(request)));
  const { sandbox } = shop;
  const server = await createCheckoutServer({
    appId: settings.appId,
    securityKey: sandbox.securityKey,
    auth: { mode: 'samsung-uid' },
    products: settings.products,
    dynamicProducts: settings.dynamicProducts,
    carryOverBalances: true,
    dpiUrl: DPI_URL,
    fetch: sandbox.fetch,
    now: sandbox.now,
    logger: { info() {}, warn() {}, error() {} },
    adminKey: ADMIN_KEY,
    // So that the same jobs are left each time.
    backgroundWork: false,
    databaseUrl,
    ...more(sandbox),
  });
  return { ...shop, server, reach: async (url, init) => server.app.request(url, init) };
}

/** The TV began without a server, and has 80 gold to carry over. */
async function beginStandalone({ standalone, buy }) {
  const checkout = await standalone();
  await buy(checkout, 'coins');
  await checkout.spend('gold', 20, 'before-the-server');
  checkout.dispose();
}

async function buyEveryType({ sandbox, buy }, checkout) {
  // The first pass has run out by the end.
  await buy(checkout, 'pass');
  sandbox.advanceClock(2 * DAY);
  await checkout.sync();
  for (const id of ['coins', 'film', 'pass', 'month', 'sports']) await buy(checkout, id);
  await checkout.cancelSubscription('sports');
  await checkout.spend('gold', 30, 'spend-1');
  await checkout.spend('gold', 5, 'spend-2');
  sandbox.refund(await buy(checkout, 'coins'));
  await checkout.sync();
  sandbox.nextPayment('cancel');
  await buy(checkout, 'coins', 'cancelled');
}

/** Leaves coins that are credited and not yet applied, and coins that DPI lists only in an hour. */
async function leaveWorkUnfinished({ sandbox, buy }, checkout) {
  sandbox.injectFault({ call: 'invoice/apply', fault: 'network-error', times: Infinity });
  await buy(checkout, 'coins');
  sandbox.nextPayment('listed-late', { ms: 60 * MINUTE });
  await buy(checkout, 'coins', 'pending');
  checkout.dispose();
  sandbox.clearFaults();
  await sleep(10);
}

function shownBy(checkout) {
  const { products, balances, entitlements, activePurchases, history } = checkout.getState();
  return { balances, entitlements, activePurchases, history, products };
}

async function dumpIndexedDb(indexedDB) {
  const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await done(indexedDB.open('tizen-checkout'));
  const stores = {};
  for (const name of database.objectStoreNames) {
    const store = database.transaction(name).objectStore(name);
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
    // IndexedDB keeps a field that is undefined, and JSON would not.
    const marked = JSON.parse(JSON.stringify(values, (_, value) => (value === undefined ? '$undefined' : value)));
    stores[name] = { autoIncrement: store.autoIncrement, rows: keys.map((key, at) => ({ key, value: marked[at] })) };
  }
  return { name: database.name, version: database.version, stores };
}

async function saveTv(folder, shop) {
  const dump = await dumpIndexedDb(shop.tv.indexedDB);
  const rows = [];
  const text = JSON.stringify(dump, (name, value) => (name === 'rows' ? value.map((row) => `#${rows.push(row) - 1}`) : value), 2);
  save(`${folder}/indexeddb.json`, `${text.replace(/"#(\d+)"/g, (_, at) => JSON.stringify(rows[at]))}\n`);
  save(`${folder}/local-storage.json`, shop.tv.localStorage.items);
  save(`${folder}/dpi.json`, shop.dpiState());
}

async function writeStandalone() {
  const shop = openSandbox();
  const checkout = await shop.standalone();
  await buyEveryType(shop, checkout);
  await leaveWorkUnfinished(shop, checkout);
  await saveTv('standalone', shop);
  save('standalone/reported.json', { at: shop.sandbox.now(), tv: shownBy(checkout) });
}

/** Gifts, a gift taken back, a spend by the back end, and a customer who was erased with coins from both stores. */
async function writeOperatorWork({ server, sandbox }, galaxy, tell) {
  const gift = { customerId: GIFTED, note: 'For the outage' };
  await server.grant({ ...gift, requestId: 'gift-1', balance: 'gold', amount: 40 });
  await server.grant({ ...gift, requestId: 'gift-2', entitlement: 'premium', endsAt: sandbox.now() + 30 * DAY, title: 'On us' });
  await server.grant({ ...gift, requestId: 'gift-3', entitlement: 'film' });
  await server.grant({ ...gift, requestId: 'gift-4', entitlement: 'sports' });
  sandbox.advanceClock(MINUTE);
  await server.revoke({ ...gift, requestId: 'revoke-1', entitlement: 'sports' });
  await server.revoke({ ...gift, requestId: 'revoke-2', balance: 'gold', amount: 10 });
  await server.spend({ customerId: GIFTED, requestId: 'spend-1', balance: 'gold', amount: 5 });

  sandbox.pay('coins', ERASED);
  await server.refresh({ customerId: ERASED, country: 'US' });
  const coins = galaxy.buy('phone_coins', { obfuscatedAccountId: ERASED });
  await tell(coins);
  assert.deepEqual((await server.getEntitlements(ERASED)).balances, { gold: 150 });
  assert.deepEqual(await server.erase({ customerId: ERASED }), { erased: true });
  return { customerId: ERASED, purchaseId: coins.purchaseId };
}

/** A phone purchase with each outcome, and one that an operator gave to another customer. */
async function writePhonePurchases({ server, sandbox }, galaxy, tell) {
  const bought = {};
  async function note(name, notification) {
    sandbox.advanceClock(MINUTE);
    await tell(notification);
    bought[name] = notification.purchaseId;
  }
  const order = { obfuscatedAccountId: PHONE };
  await note('coins', galaxy.buy('phone_coins', order));
  await note('film', galaxy.buy('phone_film', { passThroughParam: PHONE, title: 'A film' }));
  await note('refunded', galaxy.buy('phone_album', order));
  await tell(galaxy.refund(bought.refunded));
  await note('reassigned', galaxy.buy('phone_book', { obfuscatedAccountId: 'viewer-5' }));
  const [{ id }] = await server.galaxyStore.events({ purchaseId: bought.reassigned });
  await server.galaxyAssign({ eventId: id, customerId: PHONE });
  await note('noCustomer', galaxy.buy('phone_film'));
  await note('test', galaxy.buy('phone_test', { ...order, test: true }));
  await note('beta', galaxy.buy('phone_beta', { ...order, beta: true }));
  await tell(galaxy.event('TEST', { sellerName: null, contentName: 'Phone app' }));
  const endOutage = galaxy.failCall('receipt');
  await note('waiting', galaxy.buy('phone_late', order));
  endOutage();
  return bought;
}

async function writeServer(folder, databaseUrl) {
  let galaxy;
  let wallet;
  let webhookIsUp = false;
  const galaxyReplies = {};
  async function askGalaxy(url, init) {
    const reply = await galaxy.fetch(url, init);
    if (reply.ok) galaxyReplies[url] = await reply.clone().json();
    return reply;
  }
  const shop = await openServer(databaseUrl, ({ now, fetch }) => {
    galaxy = createGalaxySandbox({ now });
    wallet = createWalletSandbox({ now });
    async function route(url, init) {
      if (url === WEBHOOK_URL) return new Response(null, { status: webhookIsUp ? 204 : 500 });
      return url.startsWith(galaxy.options.url) ? askGalaxy(url, init) : fetch(url, init);
    }
    const webhook = { webhookUrl: WEBHOOK_URL, webhookSecret: WEBHOOK_SECRET };
    return { galaxyStore: galaxy.options, wallet: wallet.options, fetch: route, ...webhook };
  });
  const { server, sandbox, reach } = shop;
  const tell = async (notification) => assert.equal((await notification.send(SERVER_URL, reach)).status, 200);

  // The webhook never takes the first event, takes those that follow, and is down again for the last.
  await server.grant({ customerId: GIFTED, requestId: 'gift-0', balance: 'gems', amount: 1 });
  await server.runDueWork();
  sandbox.advanceClock(4 * DAY);
  await server.runDueWork();
  webhookIsUp = true;

  await beginStandalone(shop);
  const checkout = await shop.launch({ serverUrl: SERVER_URL, fetch: reach });
  await buyEveryType(shop, checkout);
  await shop.buy(checkout, 'dune_rent');
  sandbox.advanceClock(MINUTE);
  await tell(galaxy.subscribe('phone_month', { obfuscatedAccountId: VIEWER, title: 'Music', price: '4.99' }));
  await tell(wallet.cardState({ cardId: 'card-1', refId: 'ref-1', event: 'ADDED', callback: 'https://wallet.invalid' }));
  const erased = await writeOperatorWork(shop, galaxy, tell);
  await server.runDueWork();
  webhookIsUp = false;
  const phonePurchases = await writePhonePurchases(shop, galaxy, tell);
  await askGalaxy(`${galaxy.options.url}/iap/v6/receipt?purchaseID=${phonePurchases.waiting}`);
  await leaveWorkUnfinished(shop, checkout);

  await saveTv(folder, shop);
  save(`${folder}/galaxy-store.json`, galaxyReplies);
  const customers = {};
  for (const customerId of [VIEWER, GIFTED, PHONE]) customers[customerId] = await server.customer({ customerId });
  const eventIds = async (status) => (await server.events({ status })).events.map(({ id }) => id);
  save(`${folder}/reported.json`, {
    at: sandbox.now(),
    tv: shownBy(checkout),
    holdings: await server.getEntitlements(VIEWER),
    galaxyEvents: await server.galaxyStore.events(),
    card: await server.wallet.cardState('card-1', 'ref-1'),
  });
  save(`${folder}/operator.json`, {
    customers,
    erased,
    phonePurchases,
    pendingEventIds: await eventIds('pending'),
    failedEventIds: await eventIds('failed'),
  });
  await server.close();
}

/** Plain SQL, without the two lines that only psql understands. */
function dumpPostgres(url) {
  const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', url], { encoding: 'utf8' });
  return dump.replace(/^\\(un)?restrict .*\n/gm, '');
}

/** A back end's calls to each of the operator's routes, on an empty database. */
async function writeOperatorRequests(databaseUrl) {
  let galaxy;
  let wallet;
  const galaxyReplies = {};
  const shop = await openServer(databaseUrl, ({ now, fetch }) => {
    galaxy = createGalaxySandbox({ now });
    wallet = createWalletSandbox({ now });
    async function route(url, init) {
      if (!url.startsWith(galaxy.options.url)) return fetch(url, init);
      const reply = await galaxy.fetch(url, init);
      galaxyReplies[url] = await reply.clone().json();
      return reply;
    }
    return { galaxyStore: galaxy.options, wallet: wallet.options, fetch: route };
  });
  const { server, sandbox, reach } = shop;
  const exchanges = [];
  let paid = [];
  const pay = (itemId, order) => {
    paid.push({ itemId, ...order });
    return sandbox.pay(itemId, VIEWER, order);
  };
  async function record(url, { method = 'POST', headers, body }) {
    const request = { method, path: url.replace(SERVER_URL, ''), headers, body };
    const response = await reach(url, { method, headers, body });
    const text = await response.clone().text();
    exchanges.push({ at: sandbox.now(), paid, refunded: [], request, status: response.status, reply: text ? JSON.parse(text) : null });
    paid = [];
    sandbox.advanceClock(1000);
    return response;
  }
  async function call(name, body, status = 200, key = ADMIN_KEY) {
    const headers = { Authorization: `Bearer ${key}`, 'Content-Type': 'application/json' };
    const response = await record(`${SERVER_URL}/v1/admin/${name}`, { headers, body: JSON.stringify(body) });
    assert.equal(response.status, status, `${name}: ${await response.clone().text()}`);
    return response.json();
  }
  const customerId = VIEWER;
  // They start from the state in requests/dpi.json, as the TV's do.
  await beginStandalone(shop);
  sandbox.advanceClock(DAY);

  await call('entitlements', { customerId }, 401, 'wrong');
  await call('entitlements', { customerId });
  await call('customer', { customerId }, 404);
  await call('refresh', { customerId }, 400);
  pay('coins');
  pay('month');
  const plan = sandbox.invoices().at(-1).invoiceId;
  pay('vod', { price: '3.99', dynamicProductId: 'dune_rent' });
  const title = sandbox.invoices().at(-1).invoiceId;
  await call('refresh', { customerId, country: 'US' });
  await call('held', {});
  await call('settle', { customerId, invoiceId: title, titleId: 'dune_rent' });
  await call('grant', { customerId, requestId: 'gift-1', balance: 'gold', amount: 40, note: 'Sorry' });
  await call('grant', { customerId, requestId: 'gift-1', balance: 'gold', amount: 40, note: 'Sorry' });
  await call('grant', { customerId, requestId: 'gift-2', entitlement: 'sports', endsAt: '2027-01-31T00:00:00Z' });
  await call('revoke', { customerId, requestId: 'revoke-1', entitlement: 'sports' });
  await call('spend', { customerId, requestId: 'spend-1', balance: 'gold', amount: 30 });
  await call('spend', { customerId, requestId: 'spend-2', balance: 'gold', amount: 9999 }, 409);
  await call('cancel', { customerId, invoiceId: plan });
  await galaxy.buy('phone_film').send(SERVER_URL, record);
  const { events } = await call('galaxy-events', { outcome: 'no-customer' });
  await call('galaxy-assign', { eventId: events[0].id, customerId });
  await wallet.cardState({ cardId: 'card-1', refId: 'ref-1', event: 'ADDED' }).send(SERVER_URL, record);
  await call('wallet-cards', {});
  await call('wallet-cards', { cardId: 'card-1', refId: 'ref-1' });
  await call('customer', { invoiceId: plan });
  await call('events', { customerId, limit: 3 });
  await call('resend', { failed: true });
  await call('erase', { customerId });
  await call('erase', { customerId });
  save('requests/operator.json', `[\n${exchanges.map((exchange) => JSON.stringify(exchange)).join(',\n')}\n]\n`);
  save('requests/galaxy-store.json', galaxyReplies);
  save('requests/options.json', { adminKey: ADMIN_KEY, galaxyStore: galaxy.options, wallet: wallet.options });
  await server.close();
}

/** Each request with its reply, the time, and what had happened at DPI since the request before. */
async function writeRequests(databaseUrl) {
  const shop = await openServer(databaseUrl);
  const { sandbox, buy } = shop;
  await beginStandalone(shop);
  save('requests/dpi.json', shop.dpiState());
  const exchanges = [];
  let known = sandbox.invoices();
  let queue = Promise.resolve();
  async function record(url, init) {
    const invoices = sandbox.invoices();
    const paid = invoices.slice(known.length).map(({ itemId, price, dynamicProductId }) => ({ itemId, price, dynamicProductId }));
    const refunded = invoices.filter(({ refunded }, at) => refunded && !known[at].refunded).map(({ invoiceId }) => invoiceId);
    known = invoices;
    const { method, headers, body } = init;
    const reply = await shop.reach(url, init);
    const request = { method, path: new URL(url).pathname, headers, body };
    exchanges.push({ at: sandbox.now(), paid, refunded, request, status: reply.status, reply: await reply.clone().json() });
    return reply;
  }
  const checkout = await shop.launch({ serverUrl: SERVER_URL, fetch: (url, init) => (queue = queue.then(() => record(url, init))) });
  const coins = await buy(checkout, 'coins');
  await checkout.spend('gold', 30, 'spend-1');
  await assert.rejects(checkout.spend('gold', 9999, 'too-much'));
  sandbox.refund(coins);
  await buy(checkout, 'month');
  await checkout.cancelSubscription('month');
  await buy(checkout, 'dune_rent');
  sandbox.nextPayment('cancel');
  await buy(checkout, 'film', 'cancelled');
  checkout.dispose();
  save('requests/exchanges.json', `[\n${exchanges.map((exchange) => JSON.stringify(exchange)).join(',\n')}\n]\n`);
  await shop.server.close();
}

const scratch = mkdtempSync(join(tmpdir(), 'freeze-'));
save('settings.json', settings);
copyFileSync(BUNDLE, join(OUT, 'tizen-checkout.js'));
await writeStandalone();
await writeServer('sqlite', `file:${scratch}/checkout.db`);
copyFileSync(`${scratch}/checkout.db`, join(OUT, 'sqlite/checkout.db'));
await writeServer('postgres', POSTGRES_URL);
save('postgres/dump.sql', dumpPostgres(POSTGRES_URL));
await writeRequests(`file:${scratch}/requests.db`);
await writeOperatorRequests(`file:${scratch}/operator.db`);
process.exit();
