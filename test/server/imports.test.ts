import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCustomerFile } from '../../src/server/features/imports/customer-file.js';
import { runCli, startCli } from '../support/cli.js';
import { DATABASE_KINDS, freshDatabaseUrl } from '../support/databases.js';
import { HOUR, PRODUCTS } from '../support/rig.js';
import { tempDir } from '../support/temp-dir.js';
import { openShop, unreachable } from './shop.js';

function fileOf(content) {
  const file = join(tempDir(), 'customers.csv');
  writeFileSync(file, content);
  return file;
}

async function rowsOf(content) {
  const rows = [];
  for await (const row of readCustomerFile(fileOf(content))) rows.push(row);
  return rows;
}

describe('the file', () => {
  const plain = 'Customer ID,Country\n007,FR\n"zoë,9",CA\n';
  test.each([
    ['plain', plain],
    [
      'under a title, with semicolons',
      '\ufeffMembers;;\r\n;;\r\nPlan;country code;user_id\r\nx;fr;007\r\n;;\r\nx; CA ;zoë,9\r\n',
    ],
    ['as UTF-16 with tabs', Buffer.from('\ufeffUID\tCountry\r\n007\tFR\r\nzoë,9\tCA', 'utf16le')],
    ['with no header', '007;FR\rzoë,9;CA\r'],
    ['with a sep line and a guarded number', 'sep=;\nID;Country\n"=""007""";FR\nID;Country\nzoë,9;CA\n'],
    [
      'with legacy bytes in another column',
      Buffer.concat([Buffer.from('N,ID,Country\n'), Buffer.of(0xe9), Buffer.from(',007,FR\n,"zoë,9",CA')]),
    ],
  ])('is read %s', async (_, content) => {
    expect(await rowsOf(content)).toMatchObject([
      { customerId: '007', country: 'FR' },
      { customerId: 'zoë,9', country: 'CA' },
    ]);
  });

  test.each([
    ['9.87654E+15,US', 'rewritten'],
    ['"9,876,543",US', 'rewritten'],
    ['#VALUE!,US', 'rewritten'],
    ['null,US', 'missing value'],
    [',US', 'no customer ID'],
    ['ada,', 'no country'],
    ['ada,UK', 'such as US or GB'],
    ['ada,Norway', 'two-letter'],
    ['ada,US,CA', 'more cells'],
    [`${'a'.repeat(201)},US`, '200 characters'],
  ])('reports %s, and keeps the next row', async (line, words) => {
    expect(await rowsOf(`Customer ID,Country\n\n${line}\n12e4,NA`)).toMatchObject([
      { row: 3, problem: expect.stringContaining(words) },
      { row: 4, customerId: '12e4', country: 'NA' },
    ]);
  });

  test.each([
    ['', 'needs a header row'],
    ['Kunde;Land\nada;DE', 'needs a header row'],
    ['ID,Country,ID\n1,US,2', 'two columns'],
    ['PK\x03\x04', 'Save the sheet as CSV'],
    ['ID,Country\nada,US\n"bob,US\ncy,US', 'row 3'],
  ])('%j is refused: %s', (content, words) => expect(rowsOf(content)).rejects.toThrow(words));

  test('keeps a delimiter that is in quotes', async () => {
    expect(await rowsOf('Members;;\r\nMail;Customer ID;Country\r\na@x.invalid;"a;1";GB \r\n')).toEqual([
      { row: 3, customerId: 'a;1', country: 'GB' },
    ]);
  });

  test('is refused by its size alone', async () => {
    const file = fileOf(plain);
    truncateSync(file, 100_000_001);
    await expect(readCustomerFile(file).next()).rejects.toThrow('over 100 MB');
  });
});

describe.each(DATABASE_KINDS)('on %s', (kind) => {
  async function openImportShop(refreshRate = 1000) {
    const databaseUrl = await freshDatabaseUrl(kind);
    const shop = await openShop({ databaseUrl, backgroundWork: false, refreshRate, onEvent() {} });
    const dir = tempDir({
      'checkout.config.json': JSON.stringify({ appId: shop.sandbox.appId, products: PRODUCTS }),
    });
    return { shop, ...shop, place: [dir, { DATABASE_URL: databaseUrl }] };
  }

  test('the command loads subscribers with no events, reports the rest, and can be run again', async () => {
    const { shop, server, sandbox, place } = await openImportShop();
    const invoiceId = sandbox.pay('month', '007');
    const file = fileOf('Customer ID;Country\n007;us\n007;US\nnobody;US\n4,2E+17;US\n');

    const dry = await runCli(['import', file, '--dry-run'], ...place);
    expect(dry.stdout).toContain('2 would be queued');
    expect(await server.importProgress()).toMatchObject({ waiting: 0 });
    expect((await server.audit()).entries).toEqual([]);

    const first = await runCli(['import', file], ...place);
    expect(first.code).toBe(1);
    expect(first.stdout).toMatch(
      /2 queued\n1 skipped.*\n1 not loaded:\n {2}Row 5, "4,2E\+17": A spreadsheet/,
    );

    const { entries } = await server.audit();
    expect(entries).toMatchObject([{ operation: 'import', reason: 'From customers.csv' }]);
    // An erasure would not find an ID in a row that is about no one customer.
    expect(JSON.stringify(entries)).not.toContain('nobody');

    const again = startCli(['import', file, '--wait'], ...place);
    await expect.poll(() => again.output.stderr, { timeout: 50_000 }).toContain('2 waiting');
    await server.runDueWork();
    expect((await again.ended).stdout).toMatch(
      /^1 loaded\n.*\n2 not loaded:\n {2}Row 4, "nobody": DPI lists no purchase/,
    );
    expect(shop.calls('invoice/list')).toHaveLength(2);
    expect((await server.getEntitlements('007')).entitlements.premium).toMatchObject({ invoiceId });
    expect((await server.events({})).events).toEqual([]);

    sandbox.advanceClock(32 * 24 * HOUR);
    await server.runDueWork();
    expect((await server.events({})).events.map(({ type }) => type)).toContain('subscription.renewed');
  }, 120_000);

  test('reads keep to refreshRate, and another server goes on where one stopped', async () => {
    const { shop, server, sandbox, place } = await openImportShop(1);
    const customers = ['ada', 'bob', 'cy'].map((customerId) => ({ customerId, country: 'US' }));
    await server.import({ customers });
    const started = performance.now();
    let secondReadAt = 0;
    let reads = 0;
    shop.dpi = (url, init) => {
      if (!url.endsWith('invoice/list') || ++reads === 1) return sandbox.fetch(url, init);
      secondReadAt = performance.now();
      return new Promise(() => {});
    };
    const work = server.runDueWork();
    await expect.poll(() => reads, { timeout: 30_000 }).toBe(2);
    // A busy machine can only make it later.
    expect(secondReadAt - started).toBeGreaterThan(900);
    await server.close();
    await work;

    const databaseUrl = place[1].DATABASE_URL;
    const next = await openShop({ databaseUrl, backgroundWork: false, refreshRate: 1000, now: sandbox.now });
    expect(await next.server.importProgress()).toMatchObject({ waiting: 2 });
    await next.server.runDueWork();
    expect(await next.server.importProgress()).toMatchObject({ waiting: 0, empty: 3 });
    expect(next.calls('invoice/list')).toHaveLength(2);
  });

  test('an outage is waited out, a lasting refusal is listed, and a new import tries it again', async () => {
    const { shop, server, sandbox } = await openImportShop();
    sandbox.pay('month', 'ada');
    const request = { customers: [{ customerId: 'ada', country: 'US' }] };
    async function workForHours() {
      for (let hour = 0; hour < 7; hour++) {
        await server.runDueWork();
        sandbox.advanceClock(HOUR);
      }
    }
    await server.import(request);
    shop.dpi = unreachable;
    await workForHours();
    expect(await server.importProgress()).toMatchObject({ waiting: 1 });
    shop.dpi = async () => Response.json({ CPStatus: '400999', CPResult: 'No' });
    await workForHours();
    shop.dpi = sandbox.fetch;
    expect((await server.import(request)).customers[0].state).toBe('failed');
    await workForHours();
    expect(await server.importProgress()).toEqual({ waiting: 0, loaded: 1, empty: 0, failed: 0 });

    await server.erase({ customerId: 'ada' });
    expect(await server.importProgress()).toMatchObject({ loaded: 0 });
  });

  test('a customer in two countries has both read, with no events', async () => {
    const { server, sandbox } = await openImportShop();
    sandbox.setAssumptions({ invoiceCountries: 'only-asked' });
    sandbox.pay('month', 'ada');
    sandbox.setCountry('DE');
    sandbox.pay('year', 'ada');
    await server.import({ customers: ['US', 'DE'].map((country) => ({ customerId: 'ada', country })) });
    await server.runDueWork();
    expect((await server.customer({ customerId: 'ada' })).purchases).toHaveLength(2);
    expect(
      (await server.events({})).events.filter(({ type }) => type !== 'subscription.overlapping'),
    ).toEqual([]);
  });
});
