import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createAccount } from '../../src/index.js';
import { createSandbox } from '../../src/sandbox/index.js';
import { newStorage, openShop } from '../server/shop.js';
import { createRig, DAY, drain, elapse, offer, settle } from '../support/rig.js';
import { answersOf, openTvs } from './modes.js';

describe("the app's own customerId", () => {
  async function annSubscribed() {
    const rig = createRig();
    const login = { read: () => 'ann' };
    const checkout = await rig.launch({ customerId: () => login.read() });
    await settle(checkout.buy('month'));
    return { rig, login, checkout };
  }

  it.each([
    ['has', (checkout) => checkout.has('premium') === true],
    ['getState', (checkout) => checkout.getState().subscriptions.length > 0],
    ['subscribe', (checkout) => answersOf(checkout, 'premium').includes(true)],
  ])('is followed at once by %s', async (_name, showsPlan) => {
    const { login, checkout } = await annSubscribed();
    expect(showsPlan(checkout)).toBe(true);
    login.read = () => 'bob';
    expect(showsPlan(checkout)).toBe(false);
  });

  it('is followed by a screen that only listens', async () => {
    const { login, checkout } = await annSubscribed();
    const listener = vi.fn();
    checkout.subscribe(listener);
    login.read = () => null;
    await elapse(500);
    expect(listener.mock.lastCall[0]).toMatchObject({
      signedIn: false,
      subscriptions: [],
      customerCode: undefined,
    });
  });

  it.each([
    ...['undefined', 'null', 'NaN', '[object Object]', ' ', ' null '].map((id) => [
      `gives "${id}"`,
      () => id,
    ]),
    ['gives no text', async () => 'ann'],
    ['threw', () => JSON.parse('null').id],
  ])('is nobody when it %s, and the seller is told', async (told, read) => {
    const { rig, login, checkout } = await annSubscribed();
    login.read = read;
    const { status, problems } = checkout.getState();
    expect([status, checkout.has('premium')]).toEqual(['signed-out', false]);
    expect(problems[0].message).toContain(`customerId ${told.replace('gives', 'gave')}`);
    expect((await settle(checkout.buy('film'))).error.code).toBe('signed-out');
    expect(rig.sandbox.invoices()).toHaveLength(1);
    login.read = () => 'ann';
    expect((await settle(checkout.sync())).problems).toEqual([]);
    expect(checkout.has('premium')).toBe(true);
  });

  it('with no signIn leaves no button to draw, and a clear error', async () => {
    const checkout = await createRig().launch({ customerId: () => null });
    const { signInMethod, signInError } = await settle(checkout.signIn());
    expect([signInMethod, signInError.code]).toEqual(['none', 'sign-in-unavailable']);
  });

  it('with a signIn that fails gives the keys back, and can be tried again', async () => {
    let user: string;
    const signIn = vi.fn(() => {
      user = 'ann';
    });
    signIn.mockRejectedValueOnce(new Error('The form did not load.'));
    const checkout = await createRig().launch({ customerId: () => user, signIn });
    const onOwnSignIn = vi.fn();
    expect((await settle(checkout.signIn({ onOwnSignIn }))).signInError.message).toContain('did not load');
    expect(onOwnSignIn.mock.calls).toEqual([[true], [false]]);
    expect(await settle(checkout.signIn())).toMatchObject({ signedIn: true, signInError: undefined });
  });
});

describe.each(['http', 'server'])('a plan under another customer of this TV, over %s', (mode) => {
  it('is told of before the sheet, without a name, until it is cancelled', async () => {
    const { launch } = await openTvs(mode);
    await (await launch()).buy('month');
    const updated = await launch({ customerId: 'ann' });
    const flags = (checkout) =>
      ['month', 'year', 'film'].map((id) => offer(checkout, id).planUnderOtherCustomer);
    expect(flags(updated)).toEqual([true, true, undefined]);
    expect(JSON.stringify(updated.getState())).not.toContain('viewer-1');
    await (await launch()).cancelSubscription('month');
    expect(flags(await launch({ customerId: 'ann' }))).toEqual([undefined, undefined, undefined]);
  });
});

it('tells of a plan from before the app had a server', async () => {
  const [shop, storage] = [await openShop(), newStorage()];
  await (await shop.launchStandalone(storage)).buy('month');
  expect(offer(await shop.launch({ customerId: 'ann' }, storage), 'month').planUnderOtherCustomer).toBe(true);
});

it("follows a plan that support moves from the TV's Samsung account to the app's user", async () => {
  const [shop, storage] = [await openShop(), newStorage()];
  const { invoiceId } = await (await shop.launch({}, storage)).buy('month');
  await shop.server.transfer({ invoiceId, toCustomerId: 'ann', requestId: 'move' });

  const owner = await shop.launch({ customerId: 'ann' }, storage);
  expect([owner.has('premium'), owner.getState().subscriptions[0].cancellable]).toEqual([true, true]);
  const payer = await shop.launch({}, storage);
  expect([payer.has('premium'), (await payer.buy('month')).error.code]).toEqual([false, 'already-owned']);
  await expect(payer.cancelSubscription('month')).rejects.toMatchObject({ code: 'unknown-subscription' });
  await owner.cancelSubscription('month');
  expect(shop.calls('subscription/cancel')).toMatchObject([{ ok: true, request: { CustomID: 'viewer-1' } }]);
});

describe('a token for the server', () => {
  async function openLogin() {
    const sandbox = createSandbox({ login: { algorithm: 'HS256', intervalSeconds: 1 } });
    const shop = await openShop({ auth: sandbox.login.serverAuth(), now: sandbox.now });
    return { shop, sandbox, login: sandbox.login };
  }

  it('that has expired asks for sign-in and keeps access, until the app has a new one', async () => {
    const { shop, sandbox, login } = await openLogin();
    let token = await login.tokenFor('ann');
    const checkout = await shop.launch({ customerId: 'ann', getToken: () => token });
    await checkout.buy('month');
    sandbox.advanceClock(DAY);
    expect(await checkout.sync()).toMatchObject({ needsSignIn: true, error: { code: 'unauthorized' } });
    expect(checkout.has('premium')).toBe(true);
    token = await login.tokenFor('ann');
    await expect.poll(() => checkout.getState().needsSignIn, { timeout: 25_000 }).toBe(false);
  }, 30_000);

  it('that is refused is asked for once more', async () => {
    const { shop, login } = await openLogin();
    const getToken = vi.fn(() => login.tokenFor('ann'));
    const checkout = await shop.launch({ customerId: 'ann', getToken });
    getToken.mockResolvedValueOnce('expired');
    expect((await checkout.sync()).error).toBeUndefined();
  });

  it.each([
    ['is missing', undefined, 'unauthorized', 'getToken'],
    ['throws', () => JSON.parse('null').token, 'sign-in-failed', 'getToken failed'],
    ['rejects', () => Promise.reject(new Error('login_required')), 'sign-in-failed', 'login_required'],
    ['gives an object', () => ({ token: 'secret' }), 'invalid-settings', 'the token itself'],
    ['gives two lines', () => 'secret\nmore', 'invalid-settings', 'the token itself'],
    ['is text', 'secret', 'invalid-settings', 'must be a function'],
  ])('is named as the cause when getToken %s', async (_name, getToken, code, words) => {
    const { shop } = await openLogin();
    const { error, needsSignIn } = (await shop.launch({ customerId: 'ann', getToken })).getState();
    expect([error.code, needsSignIn]).toEqual([code, code !== 'invalid-settings']);
    expect(error.message).toContain(words);
    expect(error.message).not.toContain('secret');
  });

  it('that never comes ends in a sign-in button', async () => {
    const rig = createRig();
    const checkout = rig.start({ serverUrl: 'http://shop.invalid', getToken: () => new Promise(() => {}) });
    await elapse(10_000, 5000);
    expect(checkout.getState()).toMatchObject({
      needsSignIn: true,
      error: { code: 'sign-in-failed', retryable: true },
    });
  });
});

describe('an account', () => {
  function launch(rig) {
    const { login, fetch, web } = rig.sandbox;
    const account = createAccount({ issuer: login.issuer, clientId: 'tv', fetch });
    onTestFinished(() => account.dispose());
    return rig.start({ account, outsidePlans: () => web.outsidePlans(account.userId()) });
  }
  async function signedIn() {
    const rig = createRig({ login: { algorithm: 'HS256' } });
    rig.sandbox.web.subscribe({ customerId: 'ann', entitlements: ['premium'] });
    const checkout = launch(rig);
    expect(await settle(checkout.sync())).toMatchObject({ status: 'signed-out', signInMethod: 'code' });
    checkout.account.startSignIn(() => {});
    await drain();
    rig.sandbox.login.approve({ userId: 'ann' });
    await elapse(2000);
    return { rig, checkout };
  }

  it('is followed through sign-in and sign-out with no call', async () => {
    const { checkout } = await signedIn();
    const answers = answersOf(checkout, 'premium');
    checkout.account.signOut();
    expect(answers).toEqual([true, false]);
    expect((await settle(checkout.signIn())).signInError.message).toContain('presentSignIn');
    await drain();
  });

  it('is not taken for signed out while it reads its login at launch', async () => {
    const { rig, checkout: first } = await signedIn();
    first.account.dispose();
    const checkout = launch(rig);
    const answers = answersOf(checkout, 'premium');
    const [state, bought] = await settle(Promise.all([checkout.sync(), checkout.buy('film')]));
    expect([answers, state.status, bought.status]).toEqual([[undefined, true], 'ready', 'delivered']);
    expect(rig.sandbox.invoices('ann')).toHaveLength(1);
  });

  describe.each([
    ['a bare 401', () => new Response('', { status: 401 })],
    ['words of its own', () => Response.json({ error: 'Bad refresh token' }, { status: 400 })],
    ['a mistake in its settings', () => Response.json({ error: 'invalid_client' }, { status: 401 })],
  ])('whose login answers a renewal with %s', (_name, refuse) => {
    async function expired() {
      const { rig, checkout } = await signedIn();
      checkout.account.dispose();
      await elapse(DAY, DAY);
      const login = { broken: true };
      const fetch = async (url, init) =>
        login.broken && url.endsWith('/token') ? refuse() : rig.sandbox.fetch(url, init);
      const account = createAccount({ issuer: rig.sandbox.login.issuer, clientId: 'tv', fetch });
      onTestFinished(() => account.dispose());
      return { rig, login, account };
    }

    it('asks for sign-in when the server needs the token', async () => {
      const { rig, account } = await expired();
      const checkout = await rig.launch({ account, serverUrl: 'http://shop.invalid' });
      expect(checkout.getState()).toMatchObject({ needsSignIn: true, error: { retryable: true } });
    });

    it('asks for sign-in when outsidePlans needs it, and heals without calling Samsung', async () => {
      const { rig, login, account } = await expired();
      const outsidePlans = () => account.getToken().then(() => rig.sandbox.web.outsidePlans('ann'));
      const checkout = await rig.launch({ account, outsidePlans });
      expect([checkout.getState().needsSignIn, checkout.has('premium')]).toEqual([true, true]);
      const lists = rig.calls('invoice/list').length;
      login.broken = false;
      await elapse(10_000, 2000);
      expect(checkout.getState()).toMatchObject({ needsSignIn: false, problems: [] });
      expect(rig.calls('invoice/list')).toHaveLength(lists);
    });
  });

  it('cannot be given beside the options that it replaces', async () => {
    const { rig, checkout } = await signedIn();
    expect(() => rig.start({ account: checkout.account, customerId: 'ann' })).toThrow(
      'customerId must be left out',
    );
    expect(() => rig.start({ account: { issuer: 'https://login.invalid' } })).toThrow('createAccount');
  });
});
