import { DEMO_MEMBERS } from '../login/login.js';
import { currentCustomer, subscribeOnWeb } from '../page/customer.js';
import { element } from '../page/dom.js';
import type { PageSandbox } from '../page/types.js';
import type { SandboxProduct, SandboxWebPlan } from '../types.js';
import { action, card, enabled, field, heading, hint, menu, type Part, row, utcMinute } from './widgets.js';

function statusOf({ renews, endsAt }: SandboxWebPlan, now: number): [text: string, tone: string] {
  if (renews) return ['active', 'good'];
  return endsAt > now ? ['cancelled', 'warning'] : ['lapsed', 'bad'];
}

function planCard({ web, now }: PageSandbox, plan: SandboxWebPlan): HTMLElement {
  const { id, title, renews, endsAt, customerId, entitlements } = plan;
  const offer = (label: string, control: (id: string) => void, usable = true): HTMLElement =>
    enabled(
      usable,
      action(label, () => control(id), `${label} ${id}`),
    );
  return card({ 'data-web-plan': id }, title, statusOf(plan, now()), [
    hint(`${customerId} · ${entitlements.join(', ')} · until ${utcMinute(endsAt)}`),
    row(
      offer('Renew', web.renew),
      offer('Cancel', web.cancel, renews),
      offer('Lapse', web.lapse, endsAt > now()),
    ),
  ]);
}

export function webPlansPart(sandbox: PageSandbox): Part {
  let picked: string | undefined;
  const products = (): SandboxProduct[] => sandbox.catalog().filter(({ type }) => type === 'subscription');
  // A member usually subscribes on the web first, and signs in on the TV afterwards.
  const buyer = (): string | null =>
    currentCustomer(sandbox) ?? (sandbox.app.usesLogin ? DEMO_MEMBERS[0] : null);

  function subscribe(productId: string): void {
    const product = products().find(({ id }) => id === productId);
    const customerId = buyer();
    if (product && customerId) subscribeOnWeb(sandbox, product, customerId);
  }

  function advice(): string {
    if (products().length === 0) return 'The catalog has no subscription for the website to sell.';
    if (buyer() === null) return 'Sign in first, so that the plan has an owner.';
    return `${buyer()} pays on your website, and the TV must not sell it again.`;
  }

  return {
    shows: () => [
      advice(),
      products(),
      sandbox.web.plans().map((plan) => [plan, statusOf(plan, sandbox.now())]),
    ],
    draw() {
      const titles = products().map(({ title, id }) => [title, id] as const);
      const product = menu('Web plan', titles, picked, (id) => {
        picked = id;
      });
      const button = action('Subscribe', () => subscribe(product.value));
      const cards = sandbox.web.plans().map((plan) => planCard(sandbox, plan));
      return [
        heading('Your website'),
        field('Plan', product, enabled(titles.length > 0 && buyer() !== null, button)),
        hint(advice()),
        cards.length > 0 && element('ul', { 'aria-label': 'Web plans' }, ...cards.reverse()),
      ];
    },
  };
}
