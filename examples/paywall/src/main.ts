import { type CheckoutState, createCheckout, type OfferedProduct, type PurchaseResult } from 'tizen-checkout';
import { startDemo } from './demo.js';
import { describeOffer } from './offer.js';
import { listenToRemote } from './remote.js';
import { type Choice, draw, type Screen } from './view.js';
import './style.css';

const { MODE, VITE_APP_ID, VITE_SECURITY_KEY } = import.meta.env;

const checkout = createCheckout({
  // The build knows the mode, so the sandbox is left out of every other.
  ...(MODE === 'demo' ? startDemo() : { appId: VITE_APP_ID, securityKey: VITE_SECURITY_KEY }),
  products: {
    premium_month: { entitlement: 'premium' },
    premium_year: { entitlement: 'premium' },
    pass_day: { entitlement: 'premium' },
  },
});

const AFTER_PAYMENT: Partial<Record<PurchaseResult['status'], string>> = {
  cancelled: 'The payment was cancelled.',
  failed: 'The payment did not go through. Please try again.',
};

let note: string | undefined;
let playing = false;

function offerOf(product: OfferedProduct): Choice {
  async function choose(): Promise<void> {
    note = AFTER_PAYMENT[(await checkout.buy(product.id)).status];
    redraw();
  }
  return { id: product.id, ...describeOffer(product), choose };
}

/** Your player goes here. */
function play(on: boolean): void {
  playing = on;
  redraw();
}

const action = (message: string, title: string, choose: () => unknown): Screen => ({
  message,
  choices: [{ id: title, title, choose }],
});

// Access comes from the state and never from `buy`, so late deliveries, refunds and expiry need no code.
function screenOf({ status, products, payment }: CheckoutState): Screen {
  if (checkout.has('premium')) {
    return playing
      ? action('Now playing episode 1.', 'Stop', () => play(false))
      : action('You have Premium. Every episode is yours.', 'Play episode 1', () => play(true));
  }
  if (status === 'loading') return { message: 'One moment…' };
  if (status === 'signed-out') return action('Sign in to watch.', 'Sign in', () => checkout.signIn());
  if (status === 'error') return action('The store cannot be reached.', 'Try again', () => checkout.sync());
  if (payment)
    return action('Waiting for your payment…', 'Stop waiting', () => checkout.stopWaitingForPayment());

  const plans = products.filter(({ grant }) => grant.entitlement === 'premium');
  if (plans.some(({ pending }) => pending)) {
    return action('We are confirming your payment. Do not pay again.', 'Check now', () => checkout.sync());
  }
  return { message: note ?? 'Watch it with Premium.', choices: plans.map(offerOf) };
}

function redraw(): void {
  draw(screenOf(checkout.getState()));
}

function back(): void {
  if (playing) play(false);
  else window.tizen?.application.getCurrentApplication().exit();
}

checkout.subscribe(redraw);
listenToRemote(back);
