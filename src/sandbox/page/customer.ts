import { asFields } from '../../base/fields.js';
import { DEMO_ACCOUNTS } from '../saved-state.js';
import type { Sandbox } from '../types.js';

/** Whom the app sells to: the TV's account, unless its latest call to DPI named a customer ID of its own. */
export function currentCustomer(sandbox: Sandbox): string | null {
  const { account } = sandbox.status();
  for (const { name, request } of sandbox.log.slice().reverse()) {
    if (name === 'setAccount') break;
    const id = asFields(request)?.CustomID;
    if (typeof id === 'string') return DEMO_ACCOUNTS.some((uid) => uid === id) ? account : id;
  }
  return account;
}
