import { CheckoutError, toCheckoutError } from '../base/error.js';
import type { OfferedProduct, PurchaseResult, Subscription } from '../index.js';
import type { Ui } from './context.js';
import { own } from './own.js';
import type { Action, MessageContent } from './parts/Message.js';
import { isCancellable } from './text/offer.js';
import { stillChargingText } from './text/terms.js';

/** What the viewer does that takes a dialog or several steps. */
export interface Flows {
  /** Opens a dialog, or with no argument closes it. One without actions shows work under way. */
  show(dialog?: MessageContent): void;
  /** Takes a payment, and explains every result but `delivered` and `cancelled`. `isWanted` is asked just before the sheet. */
  buy(product: OfferedProduct, isWanted?: () => boolean): Promise<PurchaseResult['status']>;
  /** `first` is a way to use the product. Plans that keep charging can be cancelled from here. */
  thank(product: OfferedProduct, first?: Action): void;
  signIn(): Promise<void>;
  showSignInError(error: CheckoutError): void;
  restore(): Promise<void>;
  /** Asks about each plan in turn. */
  askToCancel(plans: Subscription[]): void;
}

/** With script tags, the library's errors are of another class than ours. */
function asCheckoutError(error: unknown): CheckoutError {
  return (error as Error | undefined)?.name === 'CheckoutError'
    ? (error as CheckoutError)
    : toCheckoutError(error);
}

/** Whether the viewer would now pay on worse terms than the ones that they read. */
function isWorse(current: OfferedProduct, read: OfferedProduct): boolean {
  const warned = (read.plansStillCharging || []).map(({ invoiceId }) => invoiceId);
  return (
    current.price !== read.price ||
    current.currency !== read.currency ||
    (read.trialEligible && !current.trialEligible) ||
    (current.plansStillCharging || []).some(({ invoiceId }) => !warned.includes(invoiceId))
  );
}

export function createFlows(ui: Ui, show: Flows['show'], onPaymentOver: () => void): Flows {
  const { checkout, text, report } = ui;
  const { t } = text;
  const close = (): void => show();
  const done = { label: t('done'), run: close };
  const fail = (title: string, error?: CheckoutError): void =>
    show({ icon: 'alert', title, error, actions: [{ label: t('close'), run: close }] });
  const showSignInError = (error: CheckoutError): void => fail(t('signIn.failed'), error);

  function askToSignIn(): void {
    const actions = [
      { label: t('signIn'), run: signIn },
      { label: t('notNow'), run: close },
    ];
    show({ icon: 'person', title: t('signIn.title'), body: t('signIn.body'), actions });
  }

  // No waiting dialog: a sign-in window that never reports back must not lock the screens.
  async function signIn(): Promise<void> {
    close();
    try {
      await ui.signIn();
    } catch (error) {
      showSignInError(asCheckoutError(error));
    }
  }

  async function buy(product: OfferedProduct, isWanted = () => true): Promise<PurchaseResult['status']> {
    const { id: productId, title } = product;
    function confirm(current: OfferedProduct): boolean {
      if (!isWanted()) return false;
      if (!isWorse(current, product)) return true;
      const actions = [{ label: t('close'), run: close }];
      show({ icon: 'alert', title: t('changed.title'), body: t('changed.body'), actions });
      return false;
    }
    report?.({ type: 'selected', productId });
    const before = checkout.getState();
    if (before.status === 'signed-out') {
      askToSignIn();
      return 'cancelled';
    }
    // Offline, the sheet would fail too, but with a code that reads as a declined card.
    const { status, error } = before.online
      ? await checkout.buy(productId, { confirm })
      : { status: 'failed' as const, error: new CheckoutError('network', 'The TV is offline.') };
    if (error?.code !== 'payment-in-progress') onPaymentOver();
    if (status === 'delivered') report?.({ type: 'bought', productId });
    else if (status === 'pending') {
      show({
        icon: 'clock',
        title: t('pending.title'),
        body: t('pending.body', { title }),
        error,
        actions: [done],
      });
    } else if (status === 'failed') {
      report?.({ type: 'failed', productId, error });
      if (error?.code === 'signed-out') askToSignIn();
      else fail(t('failed.title'), error);
    }
    return status;
  }

  function deliveredText({ title, grant: { credit } }: OfferedProduct): string {
    if (!credit) return t('delivered.body', { title });
    const amount = own(checkout.getState().balances, credit.balance) || 0;
    return t('delivered.balance', { balance: text.balanceName(credit.balance), amount });
  }

  function thank(product: OfferedProduct, first?: Action): void {
    const plans = product.plansStillCharging || [];
    const cancellable = plans.filter(isCancellable);
    const actions = first ? [first, done] : [done];
    if (cancellable.length)
      actions.push({ label: t('cancelSubscription'), run: () => askToCancel(cancellable) });
    const body = [deliveredText(product), ...plans.map((plan) => stillChargingText(text, plan))].join(' ');
    show({ icon: 'check', title: t('delivered.title'), body, actions });
  }

  async function restore(): Promise<void> {
    show({ title: t('oneMoment') });
    const { error, problems } = await checkout.sync();
    if (error) fail(t('restore.failed'), error);
    else if (problems[0]) fail(t('restore.partial'), problems[0]);
    else show({ icon: 'check', title: t('restored.title'), body: t('restored.body'), actions: [done] });
  }

  function askToCancel(plans: Subscription[]): void {
    const [plan, ...others] = plans;
    if (!plan) {
      close();
      return;
    }
    const { invoiceId, productId, title, endsAt } = plan;
    const now = checkout.now();
    const body =
      endsAt && endsAt > now ? t('cancel.body', { date: text.date(endsAt, now) }) : t('cancel.bodyUndated');
    const next = (): void => askToCancel(others);
    async function cancel(): Promise<void> {
      // Somebody else may have signed in under the dialog, with the same product.
      if (!checkout.getState().subscriptions.some((held) => held.invoiceId === invoiceId)) return close();
      show({ title: t('oneMoment'), staysOpen: true });
      try {
        await checkout.cancelSubscription(productId);
        show({
          icon: 'check',
          title: t('cancelled.title'),
          body,
          actions: [{ label: t('done'), run: next }],
        });
      } catch (error) {
        fail(t('cancel.failed'), asCheckoutError(error));
      }
    }
    const actions = [
      { label: t('cancel.keep'), run: next },
      { label: t('cancelSubscription'), run: cancel },
    ];
    show({ icon: 'subscription', title: t('cancel.title', { title }), body, actions });
  }

  return { show, buy, thank, signIn, showSignInError, restore, askToCancel };
}
