import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkCertificates } from '../../src/tooling/doctor/local.js';
import { loadSigner } from '../../src/tooling/wgt/signer.js';
import { buildBundles } from '../support/build-store.js';
import { runCli } from '../support/cli.js';
import { tempDir } from '../support/temp-dir.js';
import { cannotSign, createAuthority, signingEnv } from './support/certificates.js';
import { appFiles, inDist } from './support/own-app.js';
import { sellerDir, sellerProject } from './support/seller.js';
import { fakeExtension, fakeStudio, TV } from './support/studio.js';

const NESTED = 'art/가격 표/Café & (100%) #1.svg';

describe.skipIf(cannotSign)('signing with .p12 files', () => {
  let authority: ReturnType<typeof createAuthority>;
  let author: { path: string; password: string };
  const load = (p12, env = {}) => loadSigner('author', sellerProject({}, { ...signingEnv(p12), ...env }));

  /** xmlsec1 trusts the root alone, so the rest of the chain has to be in the signature. */
  function verifies(dir, file) {
    const options = '--enabled-reference-uris empty,same-doc,local,remote --id-attr:Id Object'.split(' ');
    const result = spawnSync('xmlsec1', ['--verify', '--trusted-pem', authority.root, ...options, file], {
      cwd: dir,
    });
    if (result.error) throw result.error;
    return result.status === 0;
  }
  const verdicts = (dir) => ['author-signature.xml', 'signature1.xml'].map((file) => verifies(dir, file));

  beforeAll(async () => {
    authority = createAuthority();
    author = authority.issue({ password: 'author-secret', old: true });
    await buildBundles('app', 'sandbox');
  });

  test.each([
    ['sha256', []],
    ['sha512', ['--sha512']],
  ])('xmlsec1 accepts both %s signatures, until a file changes', async (hash, args) => {
    const cwd = sellerDir({ name: 'My Store', sandbox: true }, { [`public/${NESTED}`]: '<svg/>' });
    const env = signingEnv(author, authority.issue({ password: 'distributor-secret' }));
    const result = await runCli(['package', ...args], cwd, env);
    expect(result).toMatchObject({ code: 0, stderr: '', stdout: expect.not.stringContaining('-secret') });

    const files = unzipSync(readFileSync(join(cwd, 'build/My-Store.wgt')));
    const signature = Buffer.from(files['signature1.xml']).toString();
    const covered = [...signature.matchAll(/<Reference URI="(.*?)"/g)].map(([, uri]) =>
      decodeURIComponent(uri),
    );
    expect(covered).toEqual([
      ...Object.keys(files)
        .filter((path) => path !== 'signature1.xml')
        .sort(),
      '#prop',
    ]);
    expect(new Set(signature.match(/sha\d+(?=")/g))).toEqual(new Set([hash]));
    expect(verdicts(tempDir(files))).toEqual([true, true]);

    for (const [changed, expected] of [
      [NESTED, [false, false]],
      ['author-signature.xml', [true, false]],
    ]) {
      const dir = tempDir(files);
      appendFileSync(join(dir, changed), '\n');
      expect(verdicts(dir)).toEqual(expected);
    }
  });

  test.each([
    { password: 'pässwörd 비밀 🔑', old: true },
    { password: 'pässwörd 비밀 🔑', old: false },
    { password: ' spaces at both ends ', old: false },
    { password: '', old: false },
  ])('%j opens with its chain in order, and with no other password', (terms) => {
    const p12 = authority.issue(terms);
    expect(load(p12).issuers.map(({ subject }) => subject)).toEqual(['CN=Test Partner CA', 'CN=root']);
    expect(() => load({ ...p12, password: 'gueß' })).toThrow(
      /^TIZEN_AUTHOR_PASSWORD is the wrong password(?!.*gueß)/,
    );
  });

  test('a line break pasted after a password is forgiven', () => {
    expect(load({ ...author, password: 'author-secret\n' }).key.type).toBe('private');
  });

  test('each fault of a certificate is named', () => {
    const issue = (terms) => authority.issue({ password: 'p', ...terms });
    expect(() => load(issue({ from: -9, until: -2 }))).toThrow(/author certificate in .* expired on \d{4}-/);
    expect(() => load(issue({ from: 2 }))).toThrow('is not valid until');
    expect(() => load(issue({ key: 'ed25519' }))).toThrow('holds no RSA private key');
    expect(() => load({ ...author, password: '' })).toThrow('TIZEN_AUTHOR_PASSWORD is not set');
    expect(() => load({ ...author, path: authority.root })).toThrow('cannot be read as a .p12 file');
    expect(() => load({ ...author, path: 'gone.p12' })).toThrow(/gone\.p12, which does not exist/);
    expect(() => load({ ...author, path: 'misplaced-secret' })).toThrow(/^TIZEN_AUTHOR_P12 (?!.*misplaced)/);
  });

  test('half of the variables is a failure, not an unsigned package', async () => {
    const cwd = sellerDir({ sandbox: true });
    const env = { TIZEN_AUTHOR_P12: author.path, TIZEN_AUTHOR_PASSWORD: author.password };
    expect(await runCli(['package'], cwd, env)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('TIZEN_DISTRIBUTOR_P12 is not set'),
    });
    expect(existsSync(join(cwd, 'build'))).toBe(false);
  });

  test('deploy needs only sdb, with the certificates from .env and the permit beside them', async () => {
    const variables = Object.entries(signingEnv({ ...author, path: 'my.p12' })).map((pair) => pair.join('='));
    const files = {
      '.env': variables.join('\n'),
      'my.p12': readFileSync(author.path),
      'device-profile.xml': '',
    };
    const cwd = realpathSync(sellerDir({ sandbox: true, packageId: 'AbCdE12345' }, files));
    const { env, calls } = fakeExtension();
    expect(await runCli(['deploy', TV], cwd, env)).toMatchObject({ code: 0 });
    expect(calls().map((call) => call.join(' ').replace(`sdb -s ${TV}:26101 `, ''))).toEqual([
      `sdb connect ${TV}`,
      'sdb devices',
      'capability',
      `push ${cwd}/device-profile.xml /home/owner/share/tmp/sdk_tools/`,
      `push ${cwd}/build/Store.wgt /opt/usr/apps/tmp/`,
      'shell 0 vd_appinstall AbCdE12345.Store /opt/usr/apps/tmp/Store.wgt',
      'shell 0 was_execute AbCdE12345.Store',
    ]);
    expect(verdicts(tempDir(unzipSync(readFileSync(join(cwd, 'build/Store.wgt')))))).toEqual([true, true]);
  });

  test("a 2018 TV still installs for a seller whose only permit is Tizen Studio's", async () => {
    const { env, calls } = fakeStudio({ vd_appinstall: { say: 'install failed[118012]' } });
    const result = await runCli(['deploy', TV], sellerDir({ sandbox: true }), {
      ...env,
      ...signingEnv(author),
    });
    expect(result.code).toBe(0);
    expect(
      calls()
        .slice(-3)
        .map(([, command]) => command),
    ).toEqual(['install-permit', 'install', 'run']);
  });

  test("a seller's own app is signed, without the renamed certificate that lies in it", async () => {
    const cwd = tempDir(inDist(appFiles({ 'cert.bin': readFileSync(author.path) })));
    expect(await runCli(['package', '--app', 'dist'], cwd, signingEnv(author))).toMatchObject({ code: 0 });
    const files = unzipSync(readFileSync(join(cwd, 'build/Flix-Cafe.wgt')));
    expect(files).not.toHaveProperty(['cert.bin']);
    expect(verdicts(tempDir(files))).toEqual([true, true]);
  });

  test('the doctor warns of a near expiry, a missing chain and a public-level distributor', () => {
    const report = (distributor, needsPartnerLevel = true) =>
      checkCertificates(sellerProject({}, signingEnv(author, distributor)), needsPartnerLevel).map(
        ({ level, text }) => `${level} ${text}`,
      );
    const weak = createAuthority('Public').issue({ password: 'p', until: 10, chain: false });
    expect(report(author)).toEqual(Array(2).fill(expect.stringMatching(/^ok .* valid until/)));
    expect(report(weak).slice(1)).toEqual([
      expect.stringMatching(/^warn .* expires on/),
      expect.stringMatching(/^warn .* no issuer's certificate/),
      expect.stringMatching(/^warn .* not partner-level/),
    ]);
    expect(report(weak, false).join()).not.toContain('partner');
    expect(report({ ...weak, password: 'q' })[1]).toMatch(/^fail TIZEN_DISTRIBUTOR_PASSWORD is the wrong/);
  });
});
