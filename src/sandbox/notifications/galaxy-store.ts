import { randomUUID } from 'node:crypto';
import { galaxyApi } from './galaxy-api.js';
import { type GalaxyActions, galaxyActions } from './galaxy-events.js';
import { Sales } from './galaxy-sales.js';
import { type Notification, notification } from './notification.js';
import { generateKeys, signToken } from './signing.js';

export interface GalaxySandboxOptions {
  packageName?: string;
  now?: () => number;
}

export interface GalaxyNotification extends Notification {
  /** The item's purchase, or the subscription's latest payment. */
  purchaseId: string;
}

export interface GalaxySandbox extends GalaxyActions<GalaxyNotification> {
  /** The server's `galaxyStore` option. Its `url` cannot resolve, so give the server this sandbox's `fetch`. */
  readonly options: {
    publicKey: string;
    packageName: string;
    url: string;
    accessToken: string;
    serviceAccountId: string;
  };
  /** Answers the receipt and status calls on any host, and never uses the network. */
  readonly fetch: typeof fetch;
  /** Makes the receipt call or the status call answer 503. Returns the function that ends the outage. */
  failCall(call: 'receipt' | 'status'): () => void;
  /** Makes the receipt call deny that a purchase exists. Returns the function that reveals it. */
  withholdReceipt(purchaseId: string): () => void;
  /** Any event, such as `TEST` or `ORDER_HISTORY_DELETED`. `claims` replace those of the token. */
  event(name: string, data?: object, claims?: object): Notification;
}

/** Plays the Galaxy Store, with a key of its own. It keeps its sales in memory, and renews none by itself. */
export function createGalaxySandbox({
  packageName = 'com.example.phone',
  now = Date.now,
}: GalaxySandboxOptions = {}): GalaxySandbox {
  const { publicKey, privateKey } = generateKeys();
  const seller = { packageName, accessToken: randomUUID(), serviceAccountId: randomUUID() };
  const sales = new Sales(now);
  const api = galaxyApi(sales, seller);

  function event(sub: string, data: object = {}, claims?: object): Notification {
    const iat = sales.now() / 1000;
    const token = signToken(
      { typ: 'JWT', alg: 'RS256' },
      { iss: 'iap.samsungapps.com', sub, aud: [packageName], nbf: iat, iat, data, version: '2.0', ...claims },
      privateKey,
    );
    return notification(token, '/iap/isn', { body: token });
  }

  return {
    options: {
      ...seller,
      publicKey: publicKey.export({ type: 'spki', format: 'pem' }).toString(),
      url: 'http://galaxy-store.invalid',
    },
    fetch: async (input, init) => api.request(input, init),
    failCall(call) {
      sales.failing.add(call);
      return () => void sales.failing.delete(call);
    },
    withholdReceipt(purchaseId) {
      const payment = Object.assign(sales.payment(purchaseId), { withheld: true as boolean });
      return () => {
        payment.withheld = false;
      };
    },
    event,
    ...galaxyActions(sales, (name, data, purchaseId) => ({ ...event(name, data), purchaseId })),
  };
}
