import { createPrivateKey, createPublicKey, type KeyObject, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { CheckoutError, toCheckoutError } from '../../base/error.js';
import { settingsError } from '../../settings/error.js';
import { readTextFile } from '../../settings/text-file.js';
import { errorFields, type ServerLogger } from './log/fields.js';

/** RS256 allows no less. */
const SHORTEST_KEY_BITS = 2048;

/** Private keys come first, because Node would quietly take the public half of one. */
const READERS: ((der: Buffer) => KeyObject)[] = [
  (key) => createPrivateKey({ key, format: 'der', type: 'pkcs8' }),
  (key) => createPrivateKey({ key, format: 'der', type: 'pkcs1' }),
  (key) => createPublicKey({ key, format: 'der', type: 'spki' }),
  (key) => createPublicKey({ key, format: 'der', type: 'pkcs1' }),
  (der) => new X509Certificate(der).publicKey,
];

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Samsung's RSA key, from a public key or a certificate, as PEM or bare Base64. Of several, the first. */
export function parsePublicKey(text: string, source: string): KeyObject {
  const base64 = /-+BEGIN [^-]+-+([^-]*)/.exec(text)?.[1] ?? text;
  // A value copied out of JSON spells its line ends.
  const der = Buffer.from(base64.replace(/\\[rn]/g, ''), 'base64');
  const key = READERS.map((read) => attempt(() => read(der))).find(Boolean);
  if (!key) throw settingsError(source, 'holds no whole public key or certificate, as PEM or Base64.');
  if (key.type === 'private') {
    throw settingsError(source, 'holds a private key. Give the public key or certificate from Samsung.');
  }
  if (key.asymmetricKeyType !== 'rsa' || (key.asymmetricKeyDetails?.modulusLength ?? 0) < SHORTEST_KEY_BITS) {
    throw settingsError(source, `must hold an RSA key of ${SHORTEST_KEY_BITS} bits or more.`);
  }
  return key;
}

/** The key in a file, as PEM. Windows exports certificates as binary DER, which starts with these bytes. */
export function readPublicKey(file: string): string {
  const bytes = attempt(() => readFileSync(file));
  const text = bytes?.[0] === 0x30 && bytes[1] === 0x82 ? bytes.toString('base64') : readTextFile(file);
  return parsePublicKey(text, file).export({ type: 'spki', format: 'pem' }).toString();
}

/** Names the check that failed, and nothing of the token. */
export function refusal(check: string): CheckoutError {
  return new CheckoutError('unauthorized', `The notification was refused (${check}).`);
}

/** jose's own words may quote the token. */
export function tokenRefusal(cause: unknown): never {
  const { code = 'unreadable', claim } = cause as { code?: string; claim?: string };
  throw refusal(claim ?? code);
}

/** Calls the seller's code and does not wait for it, so that it can neither fail nor delay Samsung's call. */
export function callHook<Argument>(
  logger: ServerLogger,
  hook: ((argument: Argument) => unknown) | undefined,
  argument: Argument,
): void {
  new Promise((resolve) => resolve(hook?.(argument))).catch((cause) =>
    logger.error({ errors: [errorFields(toCheckoutError(cause))] }, 'hook failed'),
  );
}

export type WithKey<Options> = Options & { key: KeyObject };
