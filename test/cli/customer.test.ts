import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DYNAMIC, openCinema } from '../server/dynamic/cinema.js';
import { VIEWER } from '../server/shop.js';
import { runCli } from '../support/cli.js';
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
