// Wrote this folder. It is kept as a record, and runs only from a folder at the top of the release: see README.md.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { IDBFactory, IDBKeyRange } from 'fake-indexeddb';
import pg from 'pg';
import { createGalaxySandbox, createSandbox, createWalletSandbox } from '../lib/sandbox/node.js';
import { createCheckoutServer } from '../lib/server/index.js';

const OUT = process.argv[2];
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const START = Date.UTC(2026, 10, 2, 12);
const VIEWER = 'viewer-1';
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

async function writeServer(folder, databaseUrl) {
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
  const tell = async (notification) => assert.equal((await notification.send(SERVER_URL, reach)).status, 200);
  await beginStandalone(shop);
  const checkout = await shop.launch({ serverUrl: SERVER_URL, fetch: reach });
  await buyEveryType(shop, checkout);
  await shop.buy(checkout, 'dune_rent');
  sandbox.advanceClock(MINUTE);
  await tell(galaxy.subscribe('phone_month', { obfuscatedAccountId: VIEWER, title: 'Music', price: '4.99' }));
  while (!(await server.getEntitlements(VIEWER)).entitlements.music) await sleep(20);
  await sleep(500);
  await tell(wallet.cardState({ cardId: 'card-1', refId: 'ref-1', event: 'ADDED', callback: 'https://wallet.invalid' }));
  await leaveWorkUnfinished(shop, checkout);
  await saveTv(folder, shop);
  save(`${folder}/galaxy-store.json`, galaxyReplies);
  save(`${folder}/reported.json`, {
    at: sandbox.now(),
    tv: shownBy(checkout),
    holdings: await server.getEntitlements(VIEWER),
    galaxyEvents: await server.galaxyStore.events(),
    card: await server.wallet.cardState('card-1', 'ref-1'),
  });
  await server.close();
}

async function dumpPostgres(url) {
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => (text) => text } });
  await client.connect();
  const all = async (text, ...values) => (await client.query(text, values)).rows;
  const lines = [];
  for (const { tablename: table } of await all(`select tablename from pg_tables where schemaname = 'public' order by 1`)) {
    const columns = await all(
      `select attname || ' ' || format_type(atttypid, atttypmod) || case when attnotnull then ' not null' else '' end as line
       from pg_attribute where attrelid = $1::regclass and attnum > 0 order by attnum`, table);
    const keys = await all(
      `select 'constraint ' || conname || ' ' || pg_get_constraintdef(oid) as line
       from pg_constraint where conrelid = $1::regclass and contype <> 'n'`, table);
    lines.push(`create table ${table} (\n  ${[...columns, ...keys].map(({ line }) => line).join(',\n  ')}\n);`);
    const indexes = await all(`select indexdef from pg_indexes where tablename = $1 and indexname not like '%pkey' order by 1`, table);
    for (const { indexdef } of indexes) lines.push(`${indexdef};`);
    for (const row of await all(`select * from ${table}`)) {
      const values = Object.values(row).map((value) => (value === null ? 'null' : client.escapeLiteral(value)));
      lines.push(`insert into ${table} values (${values.join(', ')});`);
    }
    lines.push('');
  }
  await client.end();
  return lines.join('\n');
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
const postgres = spawn(process.execPath, ['test/support/postgres-process.mjs']);
const [cluster] = await once(createInterface(postgres.stdout), 'line');
await writeServer('postgres', `${cluster}/postgres`);
save('postgres/dump.sql', await dumpPostgres(`${cluster}/postgres`));
await writeRequests(`file:${scratch}/requests.db`);
process.exit();
