import Base64url from 'crypto-js/enc-base64url.js';
import Latin1 from 'crypto-js/enc-latin1.js';
import Utf8 from 'crypto-js/enc-utf8.js';
import hmacSha256 from 'crypto-js/hmac-sha256.js';
import { randomId } from '../random.js';
import type { SandboxState } from '../sandbox-state.js';
import type { SigningKey } from './types.js';

const SHARED_SECRET = 'sandbox-login-secret-for-tests-only';
const ES256 = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };

/** Signs the login's JWTs. */
export interface Signer {
  /** Set where tokens are checked with it, and the JWKS is empty. */
  secret?: string;
  sign(claims: object): Promise<string>;
  publicKeys(): Promise<object[]>;
}

function signedPart(header: object, claims: object): string {
  return [header, claims].map((part) => Base64url.stringify(Utf8.parse(JSON.stringify(part)))).join('.');
}

const secretSigner: Signer = {
  secret: SHARED_SECRET,
  async sign(claims) {
    const text = signedPart({ alg: 'HS256', typ: 'JWT' }, claims);
    return `${text}.${Base64url.stringify(hmacSha256(text, SHARED_SECRET))}`;
  },
  publicKeys: async () => [],
};

function keyPairSigner(state: SandboxState): Signer {
  let loading: Promise<SigningKey> | undefined;

  async function generateKey(): Promise<SigningKey> {
    const { privateKey } = await crypto.subtle.generateKey(ES256, true, ['sign']);
    return state.keepSigningKey({ ...(await crypto.subtle.exportKey('jwk', privateKey)), kid: randomId() });
  }

  function loadKey(): Promise<SigningKey> {
    loading ??= state.signingKey ? Promise.resolve(state.signingKey) : generateKey();
    return loading;
  }

  return {
    async sign(claims) {
      const jwk = await loadKey();
      const text = signedPart({ alg: 'ES256', typ: 'JWT', kid: jwk.kid }, claims);
      const key = await crypto.subtle.importKey('jwk', jwk, ES256, false, ['sign']);
      const signature = await crypto.subtle.sign(ES256, key, new TextEncoder().encode(text));
      const bytes = String.fromCharCode(...Array.from(new Uint8Array(signature)));
      return `${text}.${Base64url.stringify(Latin1.parse(bytes))}`;
    },
    async publicKeys() {
      const { kty, crv, x, y, kid } = await loadKey();
      return [{ kty, crv, x, y, kid, alg: 'ES256', use: 'sig' }];
    },
  };
}

/** A page that is served over plain HTTP, as to a TV on the network, has no usable Web Crypto. */
export function createSigner(state: SandboxState): Signer {
  const insecure = typeof isSecureContext === 'boolean' && !isSecureContext;
  const hasWebCrypto = !insecure && typeof crypto === 'object' && Boolean(crypto.subtle);
  const algorithm = state.options.login?.algorithm ?? (hasWebCrypto ? 'ES256' : 'HS256');
  return algorithm === 'ES256' ? keyPairSigner(state) : secretSigner;
}
