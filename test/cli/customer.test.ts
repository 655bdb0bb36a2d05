import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ACTION_HELP, callOf } from '../../src/cli/customer/actions.js';
import { serveSandbox } from '../../src/sandbox/node.js';
import { parseRequest, routeName } from '../../src/server/core/operations.js';
import { describeOperations } from '../../src/server/server.js';
import { DYNAMIC, openCinema } from '../server/dynamic/cinema.js';
import { openQuietShop } from '../server/quiet-shop.js';
import { VIEWER } from '../server/shop.js';
import { runCli } from '../support/cli.js';
import { PRODUCTS } from '../support/rig.js';
import { tempDir } from '../support/temp-dir.js';

async function withHeldInvoice(price) {
  const cinema = await openCinema();
  await cinema.order('dune_rent');
  await cinema.order('reef_rent');
  const invoiceId = cinema.charge(price);
  await cinema.access();
  const dir = tempDir();
  const settings = { appId: cinema.sandbox.appId, dynamicProducts: DYNAMIC };
  writeFileSync(join(dir, 'checkout.config.json'), JSON.stringify(settings));
  const customer = (...args) => runCli(['customer', ...args], dir, { DATABASE_URL: cinema.databaseUrl });
  return { cinema, invoiceId, customer };
}

test('prints the ledger and the held invoice, and settles it once', async () => {
  const { cinema, invoiceId, customer } = await withHeldInvoice('3.90');
  cinema.sandbox.pay('coins');
  await cinema.call('sync');
  await cinema.call('spend', { balance: 'gold', amount: 30, requestId: 'sword\u009b2J' });
  const { stdout } = await customer(VIEWER);
  expect(stdout).toMatch(/Balances\n {2}gold {2}70\n/);
  expect(stdout).toMatch(/sword\ufffd2J .* -30 gold/);
  expect(stdout).toMatch(new RegExp(`Held invoices\n  ${invoiceId} .* may be for dune_rent, reef_rent`));

  const settled = await customer(VIEWER, '--settle', invoiceId, '--title', 'reef_rent');
  expect(settled).toMatchObject({ code: 0, stdout: expect.stringContaining('Held invoices\n  none') });
  expect(await cinema.access()).toEqual(['reef_rent']);
  expect(cinema.sandbox.invoices()[0].applied).toBe(true);
  expect(await customer(VIEWER, '--settle', invoiceId, '--title', 'dune_rent')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no held invoice'),
  });
});

test('gives a dearer title only when forced', async () => {
  const { cinema, invoiceId, customer } = await withHeldInvoice('2');
  const settle = [VIEWER, '--settle', invoiceId, '--title', 'dune_buy'];
  expect(await customer(...settle)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/14\.99 USD.*--force/),
  });
  expect(await cinema.access()).toEqual([]);
  expect((await customer(...settle, '--force')).code).toBe(0);
  expect(await cinema.access()).toEqual(['dune_buy']);
});

test('names an unknown customer, and a mistake in the command', async () => {
  const { customer } = await withHeldInvoice('2');
  expect(await customer('nobody')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no customer nobody in PRD'),
  });
  expect((await customer(VIEWER, '--settle', 'x')).code).toBe(2);
});

test("acts for a customer, and the server sends the command's events", async () => {
  const shop = await openQuietShop({}, { now: () => Date.now() + 60_000 });
  const { appId, securityKey } = shop.sandbox;
  const samsung = await serveSandbox(shop.sandbox);
  onTestFinished(samsung.close);
  const dir = tempDir({
    'checkout.config.json': JSON.stringify({ appId, products: PRODUCTS, dpiUrl: samsung.dpiUrl }),
  });
  const customer = (line, env) =>
    runCli(['customer', ...line.split(' ')], dir, { DATABASE_URL: shop.databaseUrl, ...env });
  const invoiceId = shop.sandbox.pay('coins');

  const refreshed = await customer(`${VIEWER} --refresh --country US`, { DPI_SECURITY_KEY: securityKey });
  expect(refreshed).toMatchObject({ code: 0, stdout: expect.stringContaining('gold  100') });
  await customer(`${VIEWER} --grant --request-id case-1 --balance gold --amount 5 --note sorry\u009b`);
  expect(await shop.news()).toEqual(['purchase.delivered', 'purchase.delivered']);
  const { stdout } = await customer(`--invoice ${invoiceId} --json`);
  expect(stdout).not.toContain('\u009b');
  expect(JSON.parse(stdout)).toEqual(await shop.server.customer({ customerId: VIEWER }));
});

test('erase names the plans that go on charging, and a dry run changes nothing', async () => {
  const shop = await openQuietShop({}, { now: Date.now });
  const invoiceId = await shop.buy('month');
  const dir = tempDir({ 'checkout.config.json': JSON.stringify({ appId: shop.sandbox.appId }) });
  const erase = (...more) =>
    runCli(['customer', VIEWER, '--erase', ...more], dir, { DATABASE_URL: shop.databaseUrl });
  expect((await erase('--dry-run')).stdout).toContain(`would go on charging\n  ${invoiceId}  Monthly`);
  expect(await shop.names()).toEqual(['premium']);
  expect((await erase()).stdout).toContain(`Erased.\n\nPlans that go on charging\n  ${invoiceId}`);
});

test('a key is printed once, works at once, and stops when it is removed', async () => {
  const shop = await openQuietShop();
  const dir = tempDir({ 'checkout.config.json': JSON.stringify({ appId: shop.sandbox.appId }) });
  const cli = (line) => runCli(line.split(' '), dir, { DATABASE_URL: shop.databaseUrl });
  const { key } = JSON.parse((await cli('keys add ana --role read --json --reason New')).stdout);
  expect([(await shop.admin('audit', {}, key)).status, (await shop.admin('erase', {}, key)).status]).toEqual([
    200, 403,
  ]);
  const { stdout } = await cli('keys list');
  expect(stdout).toMatch(/ana {2}read/);
  expect(stdout).not.toContain(key);
  expect(await cli('keys add bo')).toMatchObject({ code: 2, stderr: expect.stringContaining('Give --role') });
  await cli('keys remove ana');
  expect((await shop.admin('audit', {}, key)).status).toBe(401);
  expect((await cli('customer --audit')).stdout).toMatch(/command \(.+\) +keys remove.*\n.*keys add +New/);
});

test.each(['customer 7 --grant --request-id 1 --entitlement premium', 'keys add ana --role read'])(
  '%s makes no database',
  async (line) => {
    const dir = tempDir({ 'checkout.config.json': JSON.stringify({ appId: '3201901000000' }) });
    expect(await runCli(line.split(' '), dir)).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('DATABASE_URL'),
    });
    expect(existsSync(join(dir, 'data'))).toBe(false);
  },
);

const callFor = (line) => callOf(line.split(' '));

test('every operation has flags, which make a request that it takes', () => {
  const calls = [
    'erase',
    '7 --entitlements',
    '7 --refresh',
    '7 --grant --request-id 1 --entitlement premium --ends-at 2030-01-01T00:00:00Z --title Sorry',
    '7 --revoke --request-id 1 --entitlement premium --ends-at 1900000000000',
    '7 --spend --request-id 1 --balance gold --amount 5',
    '7 --cancel 123 --country US',
    '7 --erase',
    '--events --status failed --limit 5 --offset 5',
    '--resend failed',
    '--held',
    '7 --settle 123 --title dune --force',
    '--galaxy-events --outcome no-customer',
    '7 --galaxy-assign 123',
    '--wallet-cards --card-id 1 --ref-id 2',
    '--search 7k4m',
    '--transfer 123 --to 8 --request-id 1 --dry-run',
    '7 --erase --cancel-plans --dry-run',
    '7 --explain --time-zone Europe/Berlin',
    '--overview --limit 5',
    '7 --audit --actor ana',
  ].map(callFor);
  const declared = describeOperations();
  for (const [name, { summary }] of declared) {
    if (name.startsWith('import')) continue;
    expect(ACTION_HELP).toContain(summary);
    if (name !== 'customer') expect(ACTION_HELP).toContain(`--${routeName(name)}`);
  }
  expect([...declared.keys()]).toEqual(expect.arrayContaining(calls.map(({ operation }) => operation)));
  for (const { operation, request } of calls)
    expect(parseRequest(operation, declared.get(operation).input, request)).toEqual(request);
});

test.each([
  ['7 --erase --refresh', 'not both'],
  ['--erase', "one customer's ID"],
  ['7 --resend failed', "no customer's ID"],
  ['7 --amount 5', 'needs an action'],
  ['7 --erase --balance gold', 'does not go with --erase'],
])('%s is refused', (line, message) => {
  expect(() => callFor(line)).toThrow(message);
});
