import { expect, test } from './tv.js';

test('a DPI error leaves the products on screen, with advice and a code', async ({ tv }) => {
  await tv.open();
  await tv.sandbox('injectFault', { call: '*', fault: 'html-error', times: 1000 });
  await tv.sandbox('advanceClock', 1);
  await expect(tv.notice).toContainText(/Try again in a few minutes.*last saved.*Support code: http-status/);
  await expect(tv.tile('premium_month')).toBeFocused();
});

test('a row that cannot be read is owned up to', async ({ tv }) => {
  await tv.launch({
    setUp: () => window.sandbox.injectFault({ call: 'cont/list', fault: 'unreadable-row', times: 1000 }),
  });
  await expect(tv.notice).toContainText(/Contact support if one is missing.*Support code: unreadable-row/);
});

test('storage that cannot be used is explained', async ({ tv }) => {
  await tv.launch({ setUp: () => window.sandbox.setStorage('unavailable') });
  await expect(tv.notice).toContainText(/Free up some space.*Support code: storage-unavailable/);
});

test('damaged storage is explained', async ({ tv }) => {
  await tv.open();
  await tv.buy(2);
  await tv.rewriteInvoices({ title: 7 });
  await expect(tv.notice).toContainText(
    /Contact support if a balance looks wrong.*Support code: storage-damaged/,
  );
});

test('storage from a newer version is explained', async ({ tv }) => {
  await tv.launch({ setUp: () => indexedDB.open('tizen-checkout', 999) });
  await expect(tv.notice).toContainText(/Please update this app.*Support code: storage-newer/);
});

test('a balance below zero is explained', async ({ tv, page }) => {
  await tv.open();
  await tv.buy(3);
  // The store has no screen that spends, so the record is written as the library would write it.
  await page.evaluate(async () => {
    const opening = indexedDB.open('tizen-checkout');
    await new Promise((opened) => opening.addEventListener('success', opened));
    const transaction = opening.result.transaction(['ledgers', 'records'], 'readwrite');
    transaction.objectStore('ledgers').getAllKeys().onsuccess = ({ target: { result } }) => {
      const spend = { requestId: 'a', balance: 'coins', amount: 30, spentAt: Date.now() };
      transaction.objectStore('records').put(spend, [result[0], 'spends', 'a']);
    };
    await new Promise((saved) => transaction.addEventListener('complete', saved));
    sandbox.refund(sandbox.invoices()[0].invoiceId);
  });
  await page.reload();
  await expect(tv.balance('coins')).toHaveAttribute('data-amount', '-30');
  await expect(tv.notice).toContainText(/Top it up.*Support code: negative-balance/);
});
