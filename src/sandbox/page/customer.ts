import { asFields } from '../../base/fields.js';
import { entitlementNames, grantOf } from '../../checkout/ledger/products.js';
import { DEMO_ACCOUNTS } from '../saved-state.js';
import type { SandboxProduct } from '../types.js';
import type { PageSandbox } from './types.js';

/** The TV's account, unless the latest call to DPI named a customer ID of the app's own. */
function latestCaller(sandbox: PageSandbox): string | null {
  const { account } = sandbox.status();
  for (const { name, request } of sandbox.log.slice().reverse()) {
    if (name === 'setAccount') break;
    const id = asFields(request)?.CustomID;
    if (typeof id === 'string') return DEMO_ACCOUNTS.some((uid) => uid === id) ? account : id;
  }
  return account;
}

function ownCustomerId(customerId: string | (() => string | null | undefined)): string | null {
  try {
    return (typeof customerId === 'function' ? customerId() : customerId) || null;
  } catch {
    // The library reports this to the app.
    return null;
  }
}

/** Whom the app sells to, or null while nobody is signed in. */
export function currentCustomer(sandbox: PageSandbox): string | null {
  const { customerId, usesLogin } = sandbox.app;
  if (customerId) return ownCustomerId(customerId);
  return usesLogin ? (sandbox.login.devices().pop()?.userId ?? null) : latestCaller(sandbox);
}

/** What the sandbox's website says of that customer. */
export async function webPlansOfCustomer(
  sandbox: PageSandbox,
): ReturnType<PageSandbox['web']['outsidePlans']> {
  const customerId = currentCustomer(sandbox);
  return customerId === null ? [] : sandbox.web.outsidePlans(customerId);
}

/** Sells the website's version of one of the TV's plans, which gives the same and has no trial. */
export function subscribeOnWeb(
  { web, app }: PageSandbox,
  { id, title, cycle }: SandboxProduct,
  customerId: string,
): void {
  const entitlements = entitlementNames(grantOf(app.products, id, 'subscription'));
  web.subscribe({
    customerId,
    entitlements,
    title,
    cycle: cycle && { unit: cycle.unit, every: cycle.every },
  });
}
