import { once } from 'node:events';
import { createServer } from 'node:http';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createSandbox } from '../../src/sandbox/index.js';
import { serveSandbox } from '../../src/sandbox/node.js';
import { checkSubscriptionEnds } from '../../src/tooling/doctor/assumptions.js';
import { checkDpi, MADE_UP_CUSTOMER } from '../../src/tooling/doctor/dpi.js';
import { checkLogin, checkServer } from '../../src/tooling/doctor/services.js';
import { startRealLogin } from '../account/real-login.js';
import { buildBundles } from '../support/build-store.js';
import { runCli } from '../support/cli.js';
import { sellerDir, sellerProject } from './support/seller.js';
import { fakeStudio, withoutStudio } from './support/studio.js';

const KEYS = { DPI_SECURITY_KEY: 'operating-secret', DPI_SECURITY_KEY_DEV: 'staging-secret' };
const products = { coins: { balance: 'coins', amount: 100 }, no_ads: {} };
const catalog = [
  { id: 'coins', title: 'Coins', type: 'consumable', price: '0.99' },
  { id: 'no_ads', title: 'No adverts', type: 'non-consumable', price: '4.99' },
];

/** Every run of the doctor goes through here, so that each has the sandbox's address and never Samsung's. */
async function startDpi(options = {}) {
  const keys = { securityKey: KEYS.DPI_SECURITY_KEY, securityKeyDev: KEYS.DPI_SECURITY_KEY_DEV };
  const sandbox = createSandbox({ catalog, ...keys, ...options });
  const { url, dpiUrl, close } = await serveSandbox(sandbox);
  onTestFinished(close);
  const zones = { PRD: dpiUrl, DEV: `${url}/dev/openapi` };
  return {
    sandbox,
    zones,
    calls: () => [...new Set(sandbox.log.filter(({ kind }) => kind === 'dpi').map(({ name }) => name))],
    command: (args, settings, env) =>
      runCli(['doctor', ...args], sellerDir({ products, ...settings, dpiUrl }), {
        ...withoutStudio(),
        ...env,
      }),
    async report({ settings = {}, env = KEYS, ...question } = {}) {
      const project = sellerProject({ products, ...settings, dpiUrl }, env);
      const usual = { zone: 'PRD', country: 'US', customerId: MADE_UP_CUSTOMER, addresses: zones };
      const sections = await checkDpi(project, { ...usual, ...question });
      return sections
        .flatMap(({ findings }) => findings.map(({ level, text }) => `${level} ${text}`))
        .join('\n');
    },
  };
}

async function startServer(status) {
  const server = createServer((request, response) =>
    response.writeHead(request.url === '/healthz' ? status : 404).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

beforeAll(() => buildBundles('app', 'sandbox'));

test('a sound set-up passes, with only the two lists read, no tool started and no key shown', async () => {
  const dpi = await startDpi();
  const studio = fakeStudio();
  dpi.sandbox.pay('coins', 'tester');
  const env = { ...studio.env, DPI_SECURITY_KEY: KEYS.DPI_SECURITY_KEY };
  const { code, stdout } = await dpi.command(['--customer', 'tester', '--country', 'de'], {}, env);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /sdb is at.*Products on sale in DE: 2.*not yet applied: 1.*Confirmed: from page 2 on/s,
  );
  expect(stdout).not.toMatch(/-secret|Contradicted/);
  expect([dpi.calls(), studio.calls()]).toEqual([['cont/list', 'invoice/list'], []]);
  expect(dpi.sandbox.invoices()[0].applied).toBe(false);
});

test('a failure exits with 1', async () => {
  const { code, stdout } = await (await startDpi()).command([], {}, { DPI_SECURITY_KEY: 'mistyped' });
  expect({ code, stdout }).toEqual({
    code: 1,
    stdout: expect.stringMatching(/fail +Wrong key \(inferred\)/),
  });
});

test.each([
  [[], { sandbox: true }, KEYS, 0, 'Nobody was contacted'],
  [[], {}, {}, 1, 'DPI_SECURITY_KEY is not set'],
  [['--zone', 'live'], {}, KEYS, 2, '--zone must be'],
  [['--country', 'Germany'], {}, KEYS, 2, '--country must be'],
])('%j with %j calls nobody', async (args, settings, env, code, message) => {
  const dpi = await startDpi();
  const result = await dpi.command(args, settings, env);
  expect([result.code, dpi.calls()]).toEqual([code, []]);
  expect(result.stdout + result.stderr).toContain(message);
});

test('with a server and no key, it checks the server', async () => {
  const dpi = await startDpi();
  const { code, stdout } = await dpi.command([], { serverUrl: (await startServer(200)).url }, {});
  expect([code, dpi.calls()]).toEqual([0, []]);
  expect(stdout).toMatch(/a TV cannot reach.*healthz answers.*the key is on your server/s);

  const { server, url } = await startServer(503);
  expect(await checkServer(url)).toMatchObject([
    { level: 'fail', text: expect.stringContaining('HTTP 503') },
  ]);
  server.removeAllListeners('request').on('request', ({ socket }) => socket.destroy());
  expect(await checkServer(url)).toMatchObject([
    { level: 'fail', text: expect.stringContaining('cannot be reached') },
  ]);
});

test('the doctor asks the staging server and reads the discovery of a real login', async () => {
  const login = await startRealLogin();
  onTestFinished(login.close);
  const [live, staging] = [await startServer(200), await startServer(503)];
  const signIn = { issuer: login.issuer, clientId: 'tv' };
  const dpi = await startDpi();
  const doctor = (...args) =>
    dpi.command(args, { serverUrl: live.url, serverUrlDev: staging.url, signIn }, {});
  const { code, stdout } = await doctor();
  expect(stdout).toMatch(
    /Staging server\n +warn .*HTTP 503.*\n\nLogin\n +ok .*\n +ok +It offers sign-in by code.\n\n/,
  );
  expect([code, (await doctor('--zone', 'DEV')).code]).toEqual([0, 1]);
  expect(login.requests.map(({ url }) => url)).toEqual(Array(2).fill('/.well-known/openid-configuration'));
});

const DISCOVERY = {
  device_authorization_endpoint: 'https://login.test/code',
  token_endpoint: 'https://login.test/token',
  revocation_endpoint: 'https://login.test/revoke',
};

test.each([
  [404, {}, /^fail .*HTTP 404/],
  [200, '<h1>Welcome to the hotel', /fail That is not a login's discovery/],
  [200, { ...DISCOVERY, device_authorization_endpoint: undefined }, /fail It has no device_authorization/],
  [
    200,
    { ...DISCOVERY, token_endpoint: 'https://tokens.test/t' },
    /fail Sign-in calls https:..tokens.test, which/,
  ],
  [200, { ...DISCOVERY, grant_types_supported: [] }, /warn .*device_code.\nwarn It lists no refresh/],
  [200, { ...DISCOVERY, issuer: 'https://login.test' }, /warn It calls itself https:..login.test,[^\n]*$/],
])('a login that answers %i with %j is explained', async (status, body, expected) => {
  const { server, url } = await startServer(200);
  server.removeAllListeners('request').on('request', (_, response) => {
    response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  const findings = await checkLogin({ issuer: url }, { access: [{ origin: 'https://login.test' }] });
  expect(findings.map(({ level, text }) => `${level} ${text}`).join('\n')).toMatch(expected);
});

test.each([
  [{ settings: { appId: '1' } }, /^fail Wrong app ID.*\n.*400111/],
  [{ env: { DPI_SECURITY_KEY: 'mistyped' } }, /^fail Wrong key \(inferred\)/],
  [
    { env: { DPI_SECURITY_KEY: 'staging-secret' } },
    /^fail Wrong zone \(inferred\).* key of the staging zone/,
  ],
  [
    { env: { DPI_SECURITY_KEY: 'staging-secret', DPI_SECURITY_KEY_DEV: 'operating-secret' } },
    /^fail Wrong zone.*swapped/,
  ],
  [{ env: { DPI_SECURITY_KEY: 'operating-secret' } }, /^ok .*^warn Wrong zone/ms],
  [{ env: { DPI_SECURITY_KEY: 'operating-secret' }, zone: 'DEV' }, /^fail Wrong zone/],
  [{ country: 'JP' }, /^fail Unsupported country \(inferred\)/],
  [
    { settings: { products: { coin: {} } } },
    /^(?!.*^fail).*^warn "coin" is in the settings.*Did you mean "coins"/ms,
  ],
  [
    { settings: { products: { ...products, old_plan: {} } } },
    /^(?!.*^fail).*^warn "old_plan" .*If it is retired/ms,
  ],
  [{ settings: { products: {} } }, /^warn "coins" is not in the settings, so buying it adds just 1/m],
])('%j is explained', async (change, explanation) => {
  const dpi = await startDpi();
  expect(await dpi.report(change)).toMatch(explanation);
  expect(['cont/list', 'invoice/list']).toEqual(expect.arrayContaining(dpi.calls()));
});

test('an app that only the staging zone knows is in the wrong zone', async () => {
  const [staging, operating] = [await startDpi(), await startDpi({ appId: '2' })];
  const addresses = { DEV: staging.zones.DEV, PRD: operating.zones.PRD };
  expect(await staging.report({ addresses })).toMatch(
    /^fail Wrong zone \(inferred\): the staging zone knows/,
  );
});

test('no products, and no answer, are each named', async () => {
  const dpi = await startDpi();
  dpi.sandbox.setCatalog([]);
  expect(await dpi.report()).toContain('fail No products are on sale in US');
  dpi.sandbox.setOnline(false);
  expect(await dpi.report()).toMatch(/^fail No product list came.*HTTP 503/);
});

test('replies confirm or contradict what we assume', async () => {
  const dpi = await startDpi();
  expect(await dpi.report()).not.toMatch(/^(warn|fail)|Contradicted|Not shown/m);
  dpi.sandbox.setAssumptions({ laterPageCheckValue: 'pages-so-far', emptyListSigned: false });
  const report = await dpi.report();
  expect(report).toMatch(/^ok Confirmed: a list's check value/m);
  expect(report).toMatch(/^fail Contradicted: from page 2 on.*"verifyCheckValues": false/m);
  expect(report).toMatch(/^note Contradicted: an empty list is signed/m);
  expect(await dpi.report({ settings: { verifyCheckValues: false } })).not.toMatch(/^fail/m);
  dpi.sandbox.injectFault({ call: '*', fault: 'bad-check-value', times: Infinity });
  expect(await dpi.report()).toMatch(/^fail Contradicted: a list's check value/m);
  dpi.sandbox.clearFaults();
  dpi.sandbox.injectFault({ call: 'cont/list', fault: 'unreadable-row', times: Infinity });
  expect(await dpi.report()).toMatch(/^fail DPI's row .* has no usable/m);
});

const plan = (id) => ({
  id,
  title: 'Plan',
  type: 'subscription',
  price: '5',
  cycle: { unit: 'month', every: 1 },
});

test('a retired plan does not fail, and a balance on a subscription is a warning', async () => {
  const dpi = await startDpi({ catalog: [plan('plan_1'), plan('plan_2')] });
  dpi.sandbox.pay('plan_1', 'tester');
  dpi.sandbox.setCatalog([plan('plan_2')]);
  const report = await dpi.report({ settings: { products: { plan_1: {} } } });
  expect(report).toMatch(/^warn "plan_1" .*retired/m);
  const settings = { products: { plan_1: {}, plan_2: { balance: 'coins' } } };
  const subscribers = await dpi.report({ settings, customerId: 'tester' });
  expect(subscribers).toMatch(/^note "plan_1" .*keep its settings/m);
  expect(subscribers).toMatch(/^warn plan_2 is a subscription.*"balance"/m);
  expect(report + subscribers).not.toMatch(/^fail/m);
});

test("a subscriber's list shows whether SubsEndTime is the end of the paid cycle", async () => {
  const dpi = await startDpi({ catalog: [plan('plan')] });
  dpi.sandbox.pay('plan', 'tester');
  expect(await dpi.report()).toMatch(/^note Still to check: .*SubsEndTime.*--customer/m);
  expect(await dpi.report({ customerId: 'tester' })).toMatch(/^ok Confirmed: .*SubsEndTime/m);

  const levelOf = (SubsEndTime, SubsStatus = '00') =>
    checkSubscriptionEnds([
      { SubscriptionInfo: { SubsStatus, SubsEndTime, NextCycleTime: '20270201100000' } },
    ])[0].level;
  expect(levelOf('20270201235959')).toBe('ok');
  expect(levelOf('20280101100000')).toBe('fail');
  expect(levelOf('20270101100000')).toBe('fail');
  expect(levelOf('20270101100000', '01')).toBe('note');
});

test('with "zone": "DEV" the doctor and package warn, and the staging key is the one that has to work', async () => {
  const dpi = await startDpi();
  const { stdout } = await dpi.command([], { zone: 'DEV' }, KEYS);
  expect(stdout).toMatch(/warn +[^\n]*"zone".*DEV/);
  expect(/^DPI: .* with (\w+)/m.exec(stdout)[1]).toBe('DPI_SECURITY_KEY_DEV');
  const packaged = await runCli(['package'], sellerDir({ zone: 'DEV' }), KEYS);
  expect(packaged.stdout).toMatch(/Warning: .*"zone".*DEV/);
  expect(packaged.stdout).toMatch(/Warning: .*demo.*icon|Warning: .*icon.*demo/);
});
