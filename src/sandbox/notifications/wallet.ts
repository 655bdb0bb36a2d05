import { type KeyObject, randomUUID } from 'node:crypto';
import forge from 'node-forge';
import { DAY } from '../time.js';
import { type Notification, notification } from './notification.js';
import { generateKeys, signToken } from './signing.js';

export interface WalletSandboxOptions {
  partnerId?: string;
  certificateId?: string;
  now?: () => number;
}

export interface CardChange {
  cardId: string;
  refId: string;
  event: string;
  /** `US` unless set. */
  country?: string;
  callback?: string;
  /** These replace fields of the token, to play another version or a fault. */
  header?: object;
  claims?: object;
}

export interface WalletSandbox {
  /** The server's `wallet` option. */
  readonly options: { certificate: string; partnerId: string; certificateId: string };
  cardState(change: CardChange): Notification;
}

function selfSigned(privateKey: KeyObject): string {
  const key = forge.pki.privateKeyFromPem(privateKey.export({ type: 'pkcs1', format: 'pem' }).toString());
  const certificate = forge.pki.createCertificate();
  const name = [{ name: 'commonName', value: 'Wallet sandbox' }];
  certificate.publicKey = forge.pki.setRsaPublicKey(key.n, key.e);
  certificate.serialNumber = '01';
  certificate.validity.notAfter = new Date(Date.now() + 365 * DAY);
  certificate.setSubject(name);
  certificate.setIssuer(name);
  certificate.sign(key, forge.md.sha256.create());
  return forge.pki.certificateToPem(certificate);
}

/** Plays Samsung Wallet's Send Card State, with a certificate of its own. */
export function createWalletSandbox({
  partnerId = '4000000000000000001',
  certificateId = 'SBX1',
  now = Date.now,
}: WalletSandboxOptions = {}): WalletSandbox {
  const { privateKey } = generateKeys();
  return {
    options: { certificate: selfSigned(privateKey), partnerId, certificateId },
    cardState({ cardId, refId, event, country = 'US', callback, header, claims }) {
      const query = new URLSearchParams({ cc2: country, event });
      const path = `/cards/${encodeURIComponent(cardId)}/${encodeURIComponent(refId)}?${query}`;
      const token = signToken(
        { cty: 'AUTH', ver: '3', partnerId, utc: now(), alg: 'RS256', certificateId, ...header },
        { API: { path, method: 'POST' }, refId, ...claims },
        privateKey,
      );
      return notification(token, path, {
        headers: {
          Authorization: `Bearer ${token}`,
          'Content-Type': 'application/json',
          'x-request-id': randomUUID(),
        },
        body: JSON.stringify({ callback }),
      });
    },
  };
}
