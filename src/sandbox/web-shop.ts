import { isCycle } from './catalog.js';
import { demand, demandOneOf } from './demand.js';
import type { SandboxState } from './sandbox-state.js';
import { catchUp, changeStatus, renewNow, startSubscription, willRenew } from './subscriptions.js';
import type { SandboxWeb, SandboxWebPlan, SavedWebPlan } from './types.js';

const BILLED_BY = 'web.example';

/** The seller's website, which bills plans of its own on the sandbox's clock. */
export function createWebShop(state: SandboxState): SandboxWeb {
  function current(): SavedWebPlan[] {
    for (const { subscription } of state.web.plans) catchUp(subscription, state.now());
    return state.web.plans;
  }

  function plans(customerId?: string): SandboxWebPlan[] {
    return current()
      .filter((plan) => customerId === undefined || plan.customerId === customerId)
      .map(({ subscription, entitlements, ...plan }) => ({
        ...plan,
        entitlements: [...entitlements],
        billedBy: BILLED_BY,
        manageUrl: `https://${BILLED_BY}/account`,
        renews: willRenew(subscription),
        endsAt: subscription.endsAt,
      }));
  }

  function change(control: string, id: string, apply: (plan: SavedWebPlan) => void): void {
    const plan = current().find((one) => one.id === id);
    demand(plan !== undefined, `The sandbox has no web plan "${id}".`);
    apply(plan);
    state.recordControl(control, id);
  }

  return {
    subscribe(order): string {
      const { entitlements, title = 'Web plan', cycle = { unit: 'month', every: 1 } } = order ?? {};
      const customerId = order?.customerId ?? state.status.account;
      const named = Array.isArray(entitlements) && entitlements.length > 0;
      demand(named, 'web.subscribe needs "entitlements", such as ["premium"].');
      demand(
        customerId !== null,
        'Nobody is signed in: call setAccount, or give web.subscribe a "customerId".',
      );
      demand(isCycle(cycle), 'web.subscribe takes a "cycle" such as { unit: "month", every: 1 }.');
      const id = `web-${state.web.plans.length + 1}`;
      const subscription = startSubscription({ ...cycle }, cycle.trialDays ?? 0, state.second());
      state.web.plans.push({ id, customerId, title, entitlements: [...entitlements], subscription });
      state.recordControl('web.subscribe', `${id} ${entitlements.join(', ')} for ${customerId}`);
      return id;
    },
    renew: (id) => change('web.renew', id, ({ subscription }) => renewNow(subscription, state.second())),
    cancel: (id) =>
      change('web.cancel', id, ({ subscription }) => {
        changeStatus(subscription, 'cancelled-by-buyer', state.second());
      }),
    lapse: (id) =>
      change('web.lapse', id, ({ subscription }) => {
        changeStatus(subscription, 'expired', state.second());
        subscription.endsAt = Math.min(subscription.endsAt, state.second());
      }),
    plans,
    async outsidePlans(customerId) {
      const customer = customerId ?? state.status.account;
      const { fault } = state.web;
      if (!state.status.online) throw new TypeError('Failed to fetch: the sandbox is offline');
      if (fault === 'hang') return new Promise(() => {});
      if (fault === 'down') throw new Error('Sandbox: the website is down, as asked.');
      return customer === null ? [] : plans(customer).map(({ customerId: _, ...plan }) => plan);
    },
    setFault(fault): void {
      demandOneOf('web.setFault', fault, ['down', 'hang', null]);
      state.web.fault = fault;
      state.recordControl('web.setFault', fault);
    },
    fault: () => state.web.fault,
  };
}
