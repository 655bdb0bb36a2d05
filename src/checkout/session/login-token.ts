import type { Account } from '../../account/types.js';
import { CheckoutError, describe } from '../../base/error.js';
import { withTimeout } from '../../base/timeout.js';

export interface TokenOptions {
  account?: Account;
  getToken?: () => string | Promise<string>;
}

/** `fetch` would refuse anything else, and might quote the token in its error. */
const FITS_A_HEADER = /^[ -\xff]*$/;

async function sellersToken(getToken: TokenOptions['getToken']): Promise<unknown> {
  try {
    return await withTimeout('It', Promise.resolve(getToken?.()));
  } catch (cause) {
    // We cannot tell an ended login from a passing fault, so it is tried again, and the viewer may sign in.
    throw new CheckoutError('sign-in-failed', `getToken failed: ${describe(cause)}`, {
      retryable: true,
      cause,
    });
  }
}

/** The viewer's token for the server, or '' for none. `refresh` says that the last one was refused. */
export async function loginToken({ account, getToken }: TokenOptions, refresh: boolean): Promise<string> {
  if (account) return account.getToken({ refresh });
  if (getToken && typeof getToken !== 'function') {
    throw new CheckoutError('invalid-settings', 'getToken must be a function that gives the token.');
  }
  const token = (await sellersToken(getToken)) || '';
  const text = typeof token === 'object' ? undefined : `${token}`.trim();
  if (text !== undefined && FITS_A_HEADER.test(text)) return text;
  throw new CheckoutError('invalid-settings', 'getToken must give the token itself, as one line of text.');
}
