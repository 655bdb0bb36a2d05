import { PAYMENT_OUTCOMES, type PaymentOutcome } from '../outcomes.js';
import { currentCustomer } from '../page/customer.js';
import type { PageSandbox } from '../page/types.js';
import { MARKETS } from '../prices.js';
import { action, enabled, field, heading, hint, menu, type Part } from './widgets.js';

const LABELS: Record<PaymentOutcome, string> = {
  pay: 'SUCCESS',
  'no-invoice-id': 'SUCCESS, no InvoiceID',
  'listed-late': 'SUCCESS, listed a minute late',
  'double-callback': 'SUCCESS, twice',
  'lose-result': 'FAILED',
  'charged-cancel': 'CANCEL',
  'charged-error': 'error callback',
  'charged-no-callback': 'never calls back',
  cancel: 'CANCEL',
  fail: 'FAILED',
  'fail-short': 'FAIL',
  error: 'error callback',
  throw: 'throws',
  'false-success': 'SUCCESS',
  'no-callback': 'never calls back',
};

const OUTCOMES = (Object.keys(PAYMENT_OUTCOMES) as PaymentOutcome[]).map(
  (name) => [`${PAYMENT_OUTCOMES[name].charges ? 'Charged' : 'Not charged'}: ${LABELS[name]}`, name] as const,
);

export function paymentPart(sandbox: PageSandbox): Part {
  let picked: string | undefined;
  const products = (): [string, string][] => sandbox.catalog().map(({ title, id }) => [title, id]);
  const canCharge = (): boolean => currentCustomer(sandbox) !== null && MARKETS.has(sandbox.status().country);
  return {
    shows: () => [sandbox.status().nextPayment, canCharge(), products()],
    draw() {
      const outcome = menu<PaymentOutcome | ''>(
        'Next payment',
        [['Ask on the sheet', ''], ...OUTCOMES],
        sandbox.status().nextPayment ?? '',
        (name) => sandbox.nextPayment(name || null),
      );
      const product = menu('Product', products(), picked, (id) => {
        picked = id;
      });
      const charge = action('Charge', () =>
        sandbox.pay(product.value, currentCustomer(sandbox) ?? undefined),
      );
      return [
        heading('Payments'),
        field('Next', outcome),
        field('Unseen', product, enabled(canCharge() && product.length > 0, charge)),
        hint('Charge goes unnoticed by the app until its next sync.'),
      ];
    },
  };
}
