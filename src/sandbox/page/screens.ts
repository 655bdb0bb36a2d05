import type { PaymentOutcome } from '../outcomes.js';
import { DEMO_ACCOUNTS } from '../saved-state.js';
import type { Order, Screens } from '../types.js';
import { element } from './dom.js';
import { showSheet } from './sheet.js';
import { counted, duration, money } from './words.js';

function terms({ product: { type, cycle, periodMinutes = 0 }, trialDays }: Order): string {
  if (type === 'limited-period') return `One payment, for ${duration(periodMinutes)}.`;
  if (type !== 'subscription' || !cycle) return 'One payment.';
  const period = cycle.every === 1 ? cycle.unit : counted(cycle.every, cycle.unit);
  const start = trialDays > 0 ? `Free for ${counted(trialDays, 'day')}, then charged` : 'Charged now, then';
  const end = cycle.payments ? `for ${counted(cycle.payments, 'payment')}` : 'until you cancel';
  return `${start} every ${period} ${end}.`;
}

function fact(name: string, value: string): HTMLElement {
  return element('div', {}, element('dt', {}, name), element('dd', {}, value));
}

function payment(order: Order): Promise<PaymentOutcome> {
  return showSheet<PaymentOutcome>({
    name: 'payment',
    notice: 'Simulated payment. No money is charged.',
    title: order.title,
    body: [
      element('p', { class: 'sbx-price' }, money(order.price, order.currency)),
      element('p', {}, terms(order)),
      element(
        'dl',
        {},
        fact('Account', order.customerId),
        fact('Pay with', 'Sandbox card'),
        fact('Zone', order.zone === 'PRD' ? 'Operating (PRD)' : 'Staging (DEV)'),
      ),
    ],
    choices: [
      { label: 'Pay', value: 'pay' },
      { label: 'Cancel', value: 'cancel' },
      { label: 'Decline the card', value: 'fail', heading: 'Or make it go wrong' },
      { label: 'Charge but lose the result', value: 'lose-result' },
    ],
    back: { value: 'cancel' },
  });
}

function signIn(): Promise<string | null> {
  return showSheet<string | null>({
    name: 'sign-in',
    notice: 'Simulated sign-in. No Samsung account is used.',
    title: 'Choose an account',
    body: [element('p', {}, 'A TV shows Samsung’s sign-in here. Each test account has its own purchases.')],
    choices: [
      ...DEMO_ACCOUNTS.map((uid) => ({ label: `Sign in as ${uid}`, value: uid })),
      { label: 'Cancel', value: null },
    ],
    back: { value: null },
  });
}

function closed(): void {
  showSheet({
    name: 'closed',
    notice: 'Simulated TV',
    title: 'The app has closed',
    body: [element('p', {}, 'A TV returns to its home screen here.')],
    choices: [{ label: 'Relaunch', value: true }],
  }).then(() => location.reload());
}

export const SCREENS: Screens = { payment, signIn, closed };
