import { expect, test } from 'vitest';
import { DAY, setup } from './setup.js';

const noon = (month, day) => Date.UTC(2026, month - 1, day, 12);

test('a web plan renews on the sandbox’s clock, until it is cancelled or lapses', async () => {
  const { sandbox } = setup();
  const { web } = sandbox;
  const id = web.subscribe({ entitlements: ['premium'] });
  const terms = async () => (await web.outsidePlans()).map(({ renews, endsAt }) => [renews, endsAt]);
  expect(await terms()).toEqual([[true, noon(2, 28)]]);
  sandbox.advanceClock(31 * DAY);
  expect(await terms()).toEqual([[true, noon(3, 31)]]);
  web.cancel(id);
  expect(await terms()).toEqual([[false, noon(3, 31)]]);
  web.renew(id);
  expect(await terms()).toEqual([[true, noon(4, 30)]]);
  web.lapse(id);
  expect(await terms()).toEqual([[false, noon(3, 3)]]);
});

test('the website answers for one customer, and fails as asked', async () => {
  const { sandbox } = setup();
  const { web } = sandbox;
  web.subscribe({ entitlements: ['kids'], customerId: 'member-2' });
  expect(await web.outsidePlans()).toEqual([]);
  expect(await web.outsidePlans('member-2')).toMatchObject([
    { entitlements: ['kids'], billedBy: 'web.example' },
  ]);
  web.setFault('down');
  await expect(web.outsidePlans()).rejects.toThrow(/down/);
  sandbox.clearFaults();
  expect(await web.outsidePlans()).toEqual([]);
  sandbox.setOnline(false);
  await expect(web.outsidePlans()).rejects.toThrow(/offline/);
});

test('a mistake names its field, and starts no plan', () => {
  const { web } = setup().sandbox;
  expect(() => web.subscribe({ entitlements: 'premium' })).toThrow(/"entitlements"/);
  expect(() => web.subscribe({ entitlements: ['a'], cycle: { unit: 'month', every: 0 } })).toThrow(/"cycle"/);
  expect(() => web.cancel('web-1')).toThrow(/no web plan/);
});
