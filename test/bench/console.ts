// `npm run bench:console`: whether a search or a customer's page takes longer at a million invoices than at 10,000.
import { sql } from 'kysely';
import { customerCode } from '../../src/checkout/ledger/customer-id.js';
import { openServer } from '../../src/server/server.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { median, reportTargets } from './figures.js';
import { APP_ID, copyCustomer, INVOICES_EACH, SCOPE_PREFIX } from './seed.js';

const SIZES = [10_000, 1_000_000];
const WARM_UP_ROUNDS = 100;
const ROUNDS = 300;
const ADMIN_KEY = 'a-key-of-thirty-two-characters-or-more';
const INVOICE = 'DO1904US';

/** Customer 0 is written as any other is. The rest are copies, made in SQL, each with IDs of its own. */
async function openShop(kind, invoices) {
  const { server, context } = await openServer({
    appId: APP_ID,
    securityKey: 'not used',
    dpiUrl: 'http://dpi.invalid',
    auth: { mode: 'samsung-uid' },
    adminKey: ADMIN_KEY,
    backgroundWork: false,
    logger: { info() {}, warn() {}, error() {} },
    databaseUrl: await freshDatabaseUrl(kind),
  });
  const { database, ledgers } = context;
  const at = Date.now();
  const entries = Array.from({ length: INVOICES_EACH }, (_, index) => ({
    ...{ invoiceId: `${INVOICE}-${index}`, itemId: `film_${index}`, title: 'A film', type: 'non-consumable' },
    ...{ price: '4.99', currency: 'USD', refunded: false, applied: true, orderedAt: at, seenAt: at },
    grant: { entitlement: `film_${index}` },
  }));
  await ledgers.update('0', () => ({ entries, syncedAt: at }), { announce: false });
  const customers = invoices / INVOICES_EACH;
  await copyCustomer(database, customers, INVOICE);

  for (let first = 1; first < customers; first += 2000) {
    const ids = Array.from({ length: Math.min(2000, customers - first) }, (_, index) => `${first + index}`);
    const numbers = sql.raw(
      `with numbers(n, code) as (values ${ids.map((id) => `('${id}', '${customerCode(id)}')`)})`,
    );
    const scope = sql`${sql.lit(SCOPE_PREFIX)} || n`;
    await database.transact(async (db) => {
      await sql`${numbers} insert into checkout_search
        select lower(id), ${scope}, 'invoice', '"' || id || '"' from numbers cross join checkout_records where scope = ${scope}
        union all select n, ${scope}, 'customer', '"' || n || '"' from numbers
        union all select lower(replace(code, '-', '')), ${scope}, 'customer-code', '"' || code || '"' from numbers`.execute(
        db,
      );
      await sql`${numbers} insert into checkout_audit
        select n, n, ${sql.lit(`${APP_ID}/PRD`)}, ${scope}, ${sql.lit(at)}, 0, 'ana', 'refresh', '{"details":{}}' from numbers`.execute(
        db,
      );
    });
  }
  if (kind === 'postgres') await database.query((db) => sql`analyze`.execute(db));

  async function timed(operation, request, isRight) {
    const init = {
      method: 'POST',
      headers: { Authorization: `Bearer ${ADMIN_KEY}` },
      body: JSON.stringify(request),
    };
    const started = performance.now();
    const reply = await (await server.app.request(`/v1/admin/${operation}`, init)).json();
    const ms = performance.now() - started;
    if (reply.error || !isRight(reply)) throw new Error(`A wrong reply: ${JSON.stringify(reply)}`);
    return ms;
  }
  async function round() {
    const customerId = `${1 + Math.floor(Math.random() * (customers - 1))}`;
    const finds = ({ matches }) => matches.some((match) => match.customerId === customerId);
    return {
      'search by invoice': await timed(
        'search',
        { query: `${INVOICE} ${customerId}-3`.toLowerCase() },
        finds,
      ),
      'search by code': await timed('search', { query: customerCode(customerId) }, finds),
      'search for nobody': await timed(
        'search',
        { query: `nobody ${customerId}` },
        ({ matches }) => !matches.length,
      ),
      "customer's page": await timed(
        'explain',
        { customerId },
        ({ purchases }) => purchases.length === INVOICES_EACH,
      ),
    };
  }
  return { round, close: server.close };
}

const rows = [];
for (const kind of DATABASE_KINDS) {
  const shops = [];
  for (const size of SIZES) shops.push(await openShop(kind, size));
  // The two sizes take turns, so that a busy moment falls on both alike.
  const times = SIZES.map(() => []);
  for (let number = -WARM_UP_ROUNDS; number < ROUNDS; number++) {
    for (const [index, shop] of shops.entries()) {
      const round = await shop.round();
      if (number >= 0) times[index].push(round);
    }
  }
  for (const shop of shops) await shop.close();
  for (const call of Object.keys(times[0][0])) {
    const [few, many] = times.map((rounds) => median(rounds.map((round) => round[call])));
    rows.push({
      kind,
      call,
      'ms at 10,000': +few.toFixed(2),
      'ms at 1,000,000': +many.toFixed(2),
      ratio: +(many / few).toFixed(2),
    });
  }
}
console.table(rows);
reportTargets(
  rows.map(({ kind, call, ratio }) => [`${kind}: ${call} takes under 1.5 times as long`, ratio < 1.5]),
);
