import { generateKeyPairSync, type KeyObject, sign } from 'node:crypto';

/** A signed call of Samsung's. Nothing is sent until you say, so it can be sent late, twice or never. */
export interface Notification {
  token: string;
  /** Posts it to a server's address, which may have a base path. */
  send(
    serverUrl: string,
    fetch?: (url: string, init: RequestInit) => Response | Promise<Response>,
  ): Promise<Response>;
}

export function generateKeys(): { publicKey: KeyObject; privateKey: KeyObject } {
  return generateKeyPairSync('rsa', { modulusLength: 2048 });
}

/** Not by the server's own JWT library, so that each checks the other. */
export function signToken(header: object, claims: object, key: KeyObject): string {
  const signed = [header, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${signed}.${sign('sha256', Buffer.from(signed), key).toString('base64url')}`;
}

export function notification(token: string, path: string, init: RequestInit): Notification {
  return {
    token,
    send: async (serverUrl, send = fetch) =>
      send(serverUrl.replace(/\/+$/, '') + path, { method: 'POST', ...init }),
  };
}
