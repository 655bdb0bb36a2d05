import { isUtf8 } from 'node:buffer';
import { CheckoutError } from '../../../base/error.js';
import { asText } from '../../../base/fields.js';
import { isName } from '../../../checkout/ledger/balances.js';
import { isPlaceholderId } from '../../../checkout/ledger/customer-id.js';
import type { PlatformConfig } from '../config.js';
import type { Metrics } from '../metrics.js';
import { createTokenReader } from './jwt.js';

/** Resolves to the customer that a request may act for. `claimed` is the ID that the TV will pay under. */
export type Identify = (authorization: string | undefined, claimed?: string) => Promise<string>;

function refuse(message: string): never {
  throw new CheckoutError('unauthorized', message);
}

/** A header arrives with a character for each byte. Most clients send UTF-8, and `fetch` sends Latin-1. */
function bearer(authorization = ''): string | undefined {
  const value = /^Bearer +(.+)$/i.exec(authorization)?.[1];
  if (!value) return undefined;
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString('utf8') : value;
}

function customerIdOf(value: unknown): string {
  const id = asText(value);
  if (id && isPlaceholderId(id))
    refuse(`The customer ID "${id.trim()}" stands for a missing value. Sign in first.`);
  return id && isName(id) ? id : refuse('The request names no customer, by an ID of 1 to 200 characters.');
}

export function createIdentify(config: PlatformConfig, metrics: Metrics): Identify {
  if (config.auth.mode === 'samsung-uid') {
    return async (authorization, claimed) => customerIdOf(claimed ?? bearer(authorization));
  }
  const readToken = createTokenReader(config.auth, config, metrics);
  return async (authorization, claimed) => {
    const token =
      bearer(authorization) ?? refuse('This server needs a login token. Give the app a getToken.');
    const customerId = customerIdOf(await readToken(token));
    if (claimed === undefined || claimed === customerId) return customerId;
    // Samsung would file the payment under an ID that this server never asks about.
    return refuse('The app\'s customerId is not the "sub" of its token. They must be the same.');
  };
}
