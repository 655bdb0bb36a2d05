import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import forge from 'node-forge';
import { describe } from '../../base/error.js';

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
export function openKeyStore(bytes: Buffer, password: string): KeyStore | undefined {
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
