import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import {
  connectTv,
  findEmulator,
  launchInspected,
  launchWithSdb,
  launchWithStudio,
  tvSerial,
} from '../../src/tooling/deploy/device.js';
import { explainFailure, installWithSdb, installWithStudio } from '../../src/tooling/deploy/install.js';
import { requireTool } from '../../src/tooling/deploy/tools.js';
import { buildBundles } from '../support/build-store.js';
import { runCli } from '../support/cli.js';
import { sellerDir } from './support/seller.js';
import { fakeStudio, TV } from './support/studio.js';

const SERIAL = `${TV}:26101`;
const APP = 'AbCdE12345.Store';
const device = { serial: SERIAL, name: 'QE55' };
const installation = { device, wgt: 'build/Error-Free.wgt', applicationId: APP };
const tool = (name, replies) => requireTool(name, fakeStudio(replies).env);

async function deploy(args, replies = {}) {
  const cwd = realpathSync(sellerDir({ name: 'My Store', sandbox: true, packageId: 'AbCdE12345' }));
  const studio = fakeStudio(replies);
  const result = await runCli(['deploy', ...args], cwd, studio.env);
  return { ...result, build: join(cwd, 'build'), calls: studio.calls().map((call) => call.join(' ')) };
}

beforeAll(() => buildBundles('app', 'sandbox'));

test('it packages, connects, installs and launches, whatever the exit codes', async () => {
  const { code, stdout, calls, build } = await deploy([TV, '--profile', 'p'], {
    'install-permit': { exit: 1 },
    install: { say: 'Tizen application is successfully installed.', exit: 1 },
  });
  expect(code).toBe(0);
  expect(stdout).toMatch(/Packaging.*Connecting.*Installing.*Launching.*My Store is running on QE55/s);
  expect(calls.slice(1)).toEqual([
    `sdb connect ${TV}`,
    'sdb devices',
    'tizen install-permit -t QE55',
    `tizen install -n My-Store.wgt -s ${SERIAL} -- ${build}`,
    `tizen run -p ${APP} -s ${SERIAL}`,
  ]);
});

test("--debug prints the inspector's address, though sdb keeps running", async () => {
  const { code, stdout, calls } = await deploy([TV, '--profile', 'p', '--debug']);
  expect({ code, last: calls.at(-1) }).toEqual({ code: 0, last: `sdb -s ${SERIAL} shell 0 debug ${APP}` });
  expect(stdout).toContain(`http://${TV}:34541/`);
});

test('--emulator connects to no TV, and forwards the inspector', async () => {
  const { code, stdout, calls } = await deploy(['--emulator', '--profile', 'p', '--debug']);
  expect({ code, last: calls.at(-1) }).toEqual({
    code: 0,
    last: 'sdb -s emulator-26101 forward tcp:34541 tcp:34541',
  });
  expect(calls.join()).not.toContain('sdb connect');
  expect(stdout).toContain('running on T-samsung-8.0');
});

test("a failed install shows the tool's words, and launches nothing", async () => {
  const say = 'download failed[116]\nFailed to install Tizen application.';
  const { code, stderr, calls } = await deploy([TV, '--profile', 'p'], { install: { say } });
  expect({ code, last: calls.at(-1) }).toEqual({ code: 1, last: expect.stringMatching(/^tizen install /) });
  expect(stderr).toMatch(/\| download failed\[116\].*no space left/s);
});

test.each([
  [[], 2, 'Name one TV'],
  [[TV, '--emulator'], 2, 'Name one TV'],
  [[`${TV} & calc`], 2, "is not a TV's IP address"],
  [[TV], 1, 'unsigned package'],
])('deploy %j exits with %i before any tool runs', async (args, code, message) => {
  expect(await deploy(args)).toMatchObject({ code, stderr: expect.stringContaining(message), calls: [] });
});

test.each([
  ['download failed[116]', 'no space left'],
  ['install failed[118, -11]', 'another author certificate'],
  ['install failed[118011]', 'another author certificate'],
  ['install failed[118, -12]', /^(?!.*uninstall).*DUID.*device-profile.xml.*same certificates/s],
  ['install failed[118012]', /^(?!.*uninstall).*DUID.*device-profile.xml.*same certificates/s],
  ['install failed[118, -14]', 'partner privilege'],
  ['install failed[118014]', 'partner privilege'],
  ['MISMATCHED_PRIVILEGE_LEVEL', 'partner privilege'],
  ['install failed[118, -19]', 'could not parse config.xml'],
  ['install failed[118019]', 'could not parse config.xml'],
  ['install failed[118, -4]', 'required_version'],
  ['', 'gave no code'],
])('"%s" is explained, from either program', async (say, advice) => {
  await expect(installWithStudio(tool('tizen', { install: { say } }), installation)).rejects.toThrow(advice);
  await expect(installWithSdb(tool('sdb', { vd_appinstall: { say } }), installation)).rejects.toThrow(advice);
});

test('an unknown code is shown, with no guess at its cause', () => {
  expect(explainFailure('118,-41')).toMatch(/118,-41.*cause is not known/);
});

test('after a failed push, sdb does not install what an earlier deploy left', async () => {
  const { env, calls } = fakeStudio({ push: { say: 'failed[1]' } });
  await expect(installWithSdb(requireTool('sdb', env), installation)).rejects.toThrow('could not be copied');
  expect(calls().flat()).not.toContain('vd_appinstall');
});

test.each([
  ['install failed[118012]', {}, 'tizen'],
  ['', {}, 'tizen'],
  ['download failed[116]', {}, 'no space left'],
  ['install failed[118012]', { install: {} }, 'refused the certificates'],
])(
  'when sdb says "%s" and Tizen Studio is there too (%j), the outcome is: %s',
  async (say, replies, outcome) => {
    const { env } = fakeStudio({ vd_appinstall: { say }, ...replies });
    const installed = installWithSdb(requireTool('sdb', env), installation, requireTool('tizen', env));
    expect(await installed.catch(String)).toContain(outcome);
  },
);

test('each way of not reaching a device is explained', async () => {
  const connect = (replies) => connectTv(tool('sdb', replies), SERIAL);
  await expect(connect({ connect: { say: `failed to connect to ${SERIAL}` } })).rejects.toThrow('Host PC IP');
  await expect(connect({ devices: { say: `${SERIAL} offline QE55` } })).rejects.toThrow(
    `${SERIAL} is offline`,
  );
  await expect(connect({ connect: {} })).resolves.toEqual(device);
  await expect(findEmulator(tool('sdb', { devices: { say: `${SERIAL} device QE55` } }))).rejects.toThrow(
    'Emulator Manager',
  );
});

test('a failed launch says that the app is installed', async () => {
  const sdb = tool('sdb', { was_execute: { say: 'failed[1]' } });
  await expect(launchWithSdb(sdb, device, APP)).rejects.toThrow('did not launch');
  await expect(launchWithStudio(tool('tizen', { run: {} }), device, APP)).rejects.toThrow('did not launch');
  await expect(launchInspected(tool('sdb', { debug: {} }), device, APP)).rejects.toThrow('no inspector');
});

test('an address may name a port, and must be an address', () => {
  expect(tvSerial(`${TV}:26102`)).toBe(`${TV}:26102`);
  for (const text of ['1.2.3', '1.2.3.256', `${TV}:70000`, '-x'])
    expect(() => tvSerial(text)).toThrow('not a TV');
});
