import { readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { Environment } from '../../settings/environment.js';
import { type Finding, fail } from '../finding.js';

/** `.env`, `.env.local` and `prod.env`, but not the script `app.env.js`. */
const ENV_NAME = /^\.env|\.env(\.(local|bak|old|orig|txt))?~?$/i;
/** With the files that Samsung's Certificate Manager writes beside a certificate, and backups of any of them. */
const CERTIFICATE_NAME =
  /(\.(p12|pfx|pem|key|pri|crt|cer|csr|jks|keystore|pwd)|^device-profile\.xml)(\.(bak|old|orig))?~?$/i;

/** In hexadecimal: a DER sequence, version 3, then the object ID of PKCS #7 data. */
const PKCS12_START = /^30(80|82.{4}|83.{6})02010330(80|82.{4}|83.{6})06092a864886f70d010701/;
const PEM_KEY = /^-----BEGIN [A-Z ]*PRIVATE KEY-----\r?$/m;
/** Secrets that no app has a use for. */
const SERVER_SECRETS = [
  'ADMIN_KEY',
  'JWT_SECRET',
  'WEBHOOK_SECRET',
  'IAP_ACCESS_TOKEN',
  'STRIPE_SECRET_KEY',
  'STRIPE_WEBHOOK_SECRET',
];
const PASSWORDS = ['TIZEN_AUTHOR_PASSWORD', 'TIZEN_DISTRIBUTOR_PASSWORD'];
const SECRET_NAMES = ['DPI_SECURITY_KEY(_DEV)?', 'TIZEN_\\w+_PASSWORD', ...SERVER_SECRETS].join('|');
/** As a `.env` or a YAML file sets one. */
const SECRET_VARIABLE = new RegExp(
  `^\\W*(export )?((${SECRET_NAMES}) *[=:] *\\S|DATABASE_URL *[=:] *\\W?postgres)`,
  'm',
);
/** Shorter text would be found in any bundle by chance, so it counts only where its name is set too. */
const SHORTEST_SECRET = 12;
const CODE = /\.([cm]?js|html?)$/i;

const hasSecretName = (path: string): boolean =>
  [ENV_NAME, CERTIFICATE_NAME].some((pattern) => pattern.test(basename(path)));

function hasSecretContent(path: string, content: Buffer): boolean {
  if (PKCS12_START.test(content.toString('hex', 0, 32))) return true;
  // An app cannot run without its code, so a key in there is reported and not removed.
  if (CODE.test(path)) return false;
  // Without its zero bytes, UTF-16 reads as ASCII.
  const text = content.toString('latin1', 0, 65_536).replaceAll('\0', '');
  return PEM_KEY.test(text) || SECRET_VARIABLE.test(text);
}

/** Whether a file is a certificate or a `.env`: by its name, by what it links to, or as a renamed copy. */
export function isSecretFile(path: string, content: Buffer = readFileSync(path)): boolean {
  return hasSecretName(path) || hasSecretName(realpathSync(path)) || hasSecretContent(path, content);
}

/** Whether a file holds a variable's value. A bundler that copies the environment writes it as JSON, by its name. */
function holdsSecret(content: Buffer, name: string, secret: string): boolean {
  const found = [secret, JSON.stringify(secret).slice(1, -1)].some((form) => content.includes(form));
  if (!found || secret.length >= SHORTEST_SECRET) return found;
  return new RegExp(`${name}\\\\?["']?\\s*:\\s*\\\\?["'\`]`).test(content.toString('latin1'));
}

/** Looks for the server's secrets and the certificates' passwords in the files that are packed. */
export function checkPackedSecrets(files: Map<string, Buffer>, env: Environment): Finding[] {
  const database = env.DATABASE_URL?.startsWith('postgres') ? ['DATABASE_URL'] : [];
  return [...SERVER_SECRETS, ...database, ...PASSWORDS].flatMap((name) => {
    const secret = env[name];
    if (!secret) return [];
    const paths = [...files]
      .filter(([, content]) => holdsSecret(content, name, secret))
      .map(([path]) => path);
    if (paths.length === 0) return [];
    const owner = PASSWORDS.includes(name) ? 'certificate' : 'server';
    return fail(`Your ${owner}'s ${name} is in ${paths.join(', ')}, where anyone can read it. Remove it.`);
  });
}
