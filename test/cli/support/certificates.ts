import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { tempDir } from '../../support/temp-dir.js';

/** `npm test` sets it outside CI, after saying that openssl or xmlsec1 cannot be installed. */
export const cannotSign = Boolean(process.env.SKIP_SIGNING_TESTS) && !process.env.CI;

const OLD_CIPHERS = '-legacy -keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-RC2-40 -macalg sha1'.split(' ');
const AES = '-keypbe AES-256-CBC -certpbe AES-256-CBC -macalg sha256'.split(' ');

const CONFIG = `[ca]
default_ca = own
[own]
database = index.txt
new_certs_dir = .
rand_serial = yes
unique_subject = no
default_md = sha256
policy = names
[names]
commonName = supplied
[authority]
basicConstraints = critical, CA:true
[leaf]
basicConstraints = CA:false
`;

/** A root and an intermediate authority, made with openssl, that issue .p12 files. */
export function createAuthority(level = 'Partner') {
  const dir = tempDir({ 'ca.cnf': CONFIG, 'index.txt': '' });
  const openssl = (words: string, ...rest: string[]) =>
    execFileSync('openssl', [...words.split(' '), ...rest], { cwd: dir, stdio: 'pipe' });
  const inDays = (days: number) =>
    new Date(Date.now() + days * 86_400_000).toISOString().replace(/[-:T]|\.\d+/g, '');

  function certify(
    name,
    { issuer = 'ca', kind = 'leaf', key = 'rsa:2048', from = -1, until = 365, title = name },
  ) {
    openssl(
      `req -new -utf8 -nodes -newkey ${key} -keyout ${name}.key -out ${name}.csr -subj`,
      `/CN=${title}`,
    );
    const signer = `${issuer === name ? '-selfsign' : `-cert ${issuer}.pem`} -keyfile ${issuer}.key`;
    const dates = `-startdate ${inDays(from)} -enddate ${inDays(until)}`;
    openssl(
      `ca -batch -notext -config ca.cnf -extensions ${kind} ${signer} ${dates} -in ${name}.csr -out ${name}.pem`,
    );
  }

  certify('root', { issuer: 'root', kind: 'authority' });
  certify('ca', { issuer: 'root', kind: 'authority', title: `Test ${level} CA` });
  // The root comes first, so that the order of a chain has to be worked out.
  openssl('crl2pkcs7 -nocrl -certfile root.pem -certfile ca.pem -out chain.p7');
  openssl('pkcs7 -print_certs -in chain.p7 -out chain.pem');

  let issued = 0;
  return {
    root: join(dir, 'root.pem'),
    issue({ password, old = false, chain = true, ...terms }) {
      const name = `leaf${++issued}`;
      certify(name, { title: 'Séller 판매자', ...terms });
      const command = `pkcs12 -export -in ${name}.pem -inkey ${name}.key -out ${name}.p12`;
      const extra = [...(old ? OLD_CIPHERS : AES), ...(chain ? ['-certfile', 'chain.pem'] : [])];
      openssl(command, ...extra, '-passout', `pass:${password}`);
      return { path: join(dir, `${name}.p12`), password };
    },
  };
}

export const signingEnv = (author, distributor = author) => ({
  TIZEN_AUTHOR_P12: author.path,
  TIZEN_AUTHOR_PASSWORD: author.password,
  TIZEN_DISTRIBUTOR_P12: distributor.path,
  TIZEN_DISTRIBUTOR_PASSWORD: distributor.password,
});
