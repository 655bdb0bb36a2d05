import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import forge from 'node-forge';
import { describe } from '../../base/error.js';
import { findNamedFile, type Project } from '../../settings/project.js';
import { CommandError } from '../error.js';

export interface KeyStore {
  keys: KeyObject[];
  certificates: X509Certificate[];
}

const { asn1, pkcs12, pki, util } = forge;

const der = (value: forge.asn1.Asn1): Buffer => Buffer.from(asn1.toDer(value).getBytes(), 'binary');

function decrypt(bytes: Buffer, password: string): forge.pkcs12.Pkcs12Pfx | undefined {
  const parse = (): forge.asn1.Asn1 => asn1.fromDer(bytes.toString('binary'));
  try {
    return pkcs12.pkcs12FromAsn1(parse(), password);
  } catch (error) {
    if (/MAC could not be verified/.test(describe(error))) return undefined;
    if (util.encodeUtf8(password) === password) throw error;
  }
  // An AES file's MAC takes the password as UTF-16 and its cipher as UTF-8, and forge gives both the same.
  // The MAC has just passed, so it can be left out.
  const withoutMac = parse();
  withoutMac.value = withoutMac.value.slice(0, 2);
  return pkcs12.pkcs12FromAsn1(withoutMac, util.encodeUtf8(password));
}

/** Opens a .p12 of either age. It gives undefined for a wrong password, and throws for a damaged file. */
function openKeyStore(bytes: Buffer, password: string): KeyStore | undefined {
  const bags = decrypt(bytes, password)?.safeContents.flatMap((content) => content.safeBags);
  if (!bags) return undefined;
  const store: KeyStore = { keys: [], certificates: [] };
  // forge decodes only RSA, and leaves anything else as `asn1`.
  for (const { type, key, cert, asn1: raw } of bags) {
    if (type === pki.oids.certBag) {
      store.certificates.push(new X509Certificate(der(cert ? pki.certificateToAsn1(cert) : raw)));
    } else {
      const info = key ? pki.wrapRsaPrivateKey(pki.privateKeyToAsn1(key)) : raw;
      store.keys.push(createPrivateKey({ key: der(info), format: 'der', type: 'pkcs8' }));
    }
  }
  return store;
}

export const ROLES = ['author', 'distributor'] as const;
export type Role = (typeof ROLES)[number];

/** The variables that name the certificates, and the settings file that a relative path may start from. */
export type SigningPlace = Pick<Project, 'env' | 'file'>;

export interface Signer {
  key: KeyObject;
  certificate: X509Certificate;
  /** Its issuer, that one's issuer, and so on, as far as the file goes. */
  issuers: X509Certificate[];
}

export const HOW_TO_SIGN =
  'Name a Tizen Studio profile with --profile NAME, or set TIZEN_AUTHOR_P12, TIZEN_AUTHOR_PASSWORD, ' +
  'TIZEN_DISTRIBUTOR_P12 and TIZEN_DISTRIBUTOR_PASSWORD in the environment or in .env.';

const fileVariable = (role: Role): string => `TIZEN_${role.toUpperCase()}_P12`;
const passwordVariable = (role: Role): string => `TIZEN_${role.toUpperCase()}_PASSWORD`;

export const dayOf = (date: string): string => new Date(date).toISOString().slice(0, 10);

/** One variable is enough: whoever set it meant to sign, and must not get an unsigned package. */
export function hasSigningVariables({ env }: SigningPlace): boolean {
  return ROLES.some((role) => env[fileVariable(role)] || env[passwordVariable(role)]);
}

function locate(role: Role, { env, file }: SigningPlace): string {
  const variable = fileVariable(role);
  const named = env[variable]?.replace(/^~(?=[\\/])/, homedir);
  if (!named) throw new CommandError(`${variable} is not set. Signing needs the ${role}'s .p12 file too.`);
  const path = findNamedFile(file, named);
  if (path) return path;
  // What does not look like a path may be a password, or the file's contents, in the wrong variable.
  const shown = /\.(p12|pfx)$/i.test(named) ? resolve(named) : 'a path';
  throw new CommandError(`${variable} names ${shown}, which does not exist. It must be the path of a .p12.`);
}

function unlock(role: Role, path: string, password = ''): KeyStore {
  let store: KeyStore | undefined;
  try {
    const bytes = readFileSync(path);
    // A secret pasted into a CI service often ends in a line break.
    store = openKeyStore(bytes, password) ?? openKeyStore(bytes, password.trim());
  } catch (cause) {
    throw new CommandError(
      `${path} (${fileVariable(role)}) cannot be read as a .p12 file: ${describe(cause)}`,
    );
  }
  if (store) return store;
  throw new CommandError(
    password
      ? `${passwordVariable(role)} is the wrong password for ${path}. In .env, quote a password that contains #.`
      : `${passwordVariable(role)} is not set, and ${path} has a password.`,
  );
}

function issuersOf(certificate: X509Certificate, known: X509Certificate[]): X509Certificate[] {
  const others = known.filter((other) => other.fingerprint256 !== certificate.fingerprint256);
  const issuer = others.find((other) => certificate.verify(other.publicKey));
  return issuer ? [issuer, ...issuersOf(issuer, others)] : [];
}

function checkDates(subject: string, { validFrom, validTo }: X509Certificate): void {
  if (Date.parse(validTo) < Date.now()) {
    throw new CommandError(
      `${subject} expired on ${dayOf(validTo)}. Renew it in Samsung's certificate tool.`,
    );
  }
  if (Date.parse(validFrom) > Date.now()) {
    throw new CommandError(`${subject} is not valid until ${dayOf(validFrom)}. Check this computer's clock.`);
  }
}

/** The key and certificates that the role's two variables name. */
export function loadSigner(role: Role, place: SigningPlace): Signer {
  const path = locate(role, place);
  const { keys, certificates } = unlock(role, path, place.env[passwordVariable(role)]);
  for (const key of keys.filter(({ asymmetricKeyType }) => asymmetricKeyType === 'rsa')) {
    const certificate = certificates.find((candidate) => candidate.checkPrivateKey(key));
    if (!certificate) continue;
    checkDates(`The ${role} certificate in ${path}`, certificate);
    return { key, certificate, issuers: issuersOf(certificate, certificates) };
  }
  throw new CommandError(`${path} (${fileVariable(role)}) holds no RSA private key with its certificate.`);
}

/** The permit that Tizen 4.0 needs. Samsung's certificate tool writes it beside the distributor's certificate. */
export function findPermit(place: SigningPlace): string | undefined {
  const path = join(dirname(locate('distributor', place)), 'device-profile.xml');
  return existsSync(path) ? path : undefined;
}
