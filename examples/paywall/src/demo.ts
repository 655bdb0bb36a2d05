import type { CheckoutOptions } from 'tizen-checkout';
import { createSandbox } from 'tizen-checkout/sandbox';

/** Puts the sandbox in place of the TV and of Samsung. Steer it from the console: `sandbox.nextPayment('fail')`. */
export function startDemo(): CheckoutOptions {
  const sandbox = createSandbox({
    storage: localStorage,
    catalog: [
      {
        id: 'premium_month',
        title: 'Monthly',
        type: 'subscription',
        price: '7.99',
        cycle: { unit: 'month', every: 1 },
      },
      {
        id: 'premium_year',
        title: 'Yearly',
        type: 'subscription',
        price: '69.99',
        cycle: { unit: 'month', every: 12 },
      },
      { id: 'pass_day', title: 'Day Pass', type: 'limited-period', price: '1.99', periodMinutes: 24 * 60 },
    ],
  });
  sandbox.install(window);
  Object.assign(window, { sandbox });
  document.getElementById('demo')?.removeAttribute('hidden');
  return { appId: sandbox.appId, securityKey: sandbox.securityKey, fetch: sandbox.fetch, now: sandbox.tvNow };
}
