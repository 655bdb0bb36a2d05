import { expect, onTestFinished, test, vi } from 'vitest';
import { startRealLogin } from './real-login.js';
import { newTv, startSignIn } from './tv.js';

const until = (read) => expect.poll(read, { timeout: 30_000 });

async function openLogin(options?) {
  const login = await startRealLogin(options);
  onTestFinished(login.close);
  const refreshes = () => login.requests.filter(({ grant }) => grant === 'refresh_token');
  return { login, refreshes, launch: newTv({ issuer: login.issuer }) };
}

async function showCode(account) {
  const signIn = startSignIn(account);
  await until(() => signIn.last().stage).toBe('waiting');
  return { ...signIn, code: signIn.last().userCode };
}

async function signIn(login, account, user = 'ada') {
  const { code, last } = await showCode(account);
  expect(await login.approve(await login.enterCode(code), user)).toBe('Activated');
  await until(() => last().stage).toBe('signed-in');
}

const userInfo = (login, token) =>
  fetch(`${login.issuer}/me`, { headers: { Authorization: `Bearer ${token}` } });

test('AC-DA-01: the TV and the web both show it as activated, also after relaunches that rotate the token', async () => {
  const { login, launch, refreshes } = await openLogin();
  const first = launch();
  await signIn(login, first);
  expect(first.getState()).toEqual({ status: 'signed-in', userId: 'ada', name: 'ada@flix.invalid' });
  expect(await login.activated()).toBe(1);
  const tokens = [await first.getToken()];

  for (const count of [1, 2]) {
    // A power cut loses what localStorage had not written.
    if (count === 2) localStorage.items.clear();
    const account = launch();
    expect(account.userId()).toBe(count === 1 ? 'ada' : undefined);
    await until(async () => tokens.includes(await account.getToken())).toBe(false);
    await until(() => refreshes().length).toBe(count);
    tokens.push(await account.getToken());
    expect(account.getState()).toMatchObject({
      status: 'signed-in',
      userId: 'ada',
      name: 'ada@flix.invalid',
    });
    expect((await userInfo(login, tokens.at(-1))).status).toBe(200);
  }
  for (const token of tokens) expect(JSON.stringify(login.requests)).not.toContain(token);
});

test('AC-DA-02: a wrong code gets a message and another try, while the TV goes on waiting', async () => {
  const { login, launch } = await openLogin();
  const account = launch();
  const { code, steps } = await showCode(account);
  const complaint = await login.enterCode('BBBB-BBBB');
  expect(complaint.title).toBe('Try again');
  await login.approve(await complaint.submit({ user_code: code }), 'ada');
  await until(() => steps.map(({ stage }) => stage)).toEqual(['starting', 'waiting', 'signed-in']);
  expect(steps[1]).toMatchObject({ url: `${login.issuer}/device`, qrUrl: expect.stringContaining(code) });
});

test('AC-DA-03: a deactivation on the web shows at the next launch, and one on the TV at once on the web', async () => {
  const { login, launch } = await openLogin();
  await signIn(login, launch());
  await login.deactivateAll();
  const account = launch();
  await until(() => account.getState()).toEqual({ status: 'signed-out' });
  await expect(account.getToken()).rejects.toMatchObject({ code: 'signed-out' });

  await signIn(login, account, 'grace');
  const token = await account.getToken();
  expect(await login.activated()).toBe(1);
  await account.signOut();
  expect(await login.activated()).toBe(0);
  expect((await userInfo(login, token)).status).toBe(401);
  expect(launch().userId()).toBeUndefined();
});

test('a refusal on the phone ends the sign-in', async () => {
  const { login, launch } = await openLogin();
  const { code, last } = await showCode(launch());
  await (await login.enterCode(code)).submit({ abort: 'yes' });
  await until(last).toEqual({ stage: 'refused' });
});

test('two accounts in one page never send a rotated token twice', async () => {
  const { login, launch, refreshes } = await openLogin();
  await signIn(login, launch());
  const accounts = [launch(), launch()];
  await Promise.all([...accounts, ...accounts].map((account) => account.getToken({ refresh: true })));
  expect(new Set(refreshes().map(({ status }) => status))).toEqual(new Set([200]));
  expect(accounts.map((account) => account.userId())).toEqual(['ada', 'ada']);
});

test('a login that gives no refresh token is warned of, and still checked at launch', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { login, launch } = await openLogin();
  await signIn(login, launch({ scope: 'openid' }));
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('offline_access'));
  await login.deactivateAll();
  const account = launch();
  await until(() => account.getState().status).toBe('signed-out');
});

test('a wrong clientId is named', async () => {
  const { launch } = await openLogin();
  const { last } = startSignIn(launch({ clientId: 'web' }));
  await until(() => last().error?.message).toMatch(/invalid_client.*Check clientId/);
});
