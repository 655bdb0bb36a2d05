import { readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';

/** `.env`, `.env.local` and `prod.env`, but not the script `app.env.js`. */
const ENV_NAME = /^\.env|\.env(\.(local|bak|old|orig|txt))?~?$/i;
/** With the files that Samsung's Certificate Manager writes beside a certificate, and backups of any of them. */
const CERTIFICATE_NAME =
  /(\.(p12|pfx|pem|key|pri|crt|cer|csr|jks|keystore|pwd)|^device-profile\.xml)(\.(bak|old|orig))?~?$/i;

/** In hexadecimal: a DER sequence, version 3, then the object ID of PKCS #7 data. */
const PKCS12_START = /^30(80|82.{4}|83.{6})02010330(80|82.{4}|83.{6})06092a864886f70d010701/;
const PEM_KEY = /^-----BEGIN [A-Z ]*PRIVATE KEY-----\r?$/m;
const SECRET_VARIABLE = /^\W*(export )?(DPI_SECURITY_KEY(_DEV)?|TIZEN_\w+_PASSWORD) *= *\S/m;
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
