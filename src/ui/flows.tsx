import { CheckoutError, toCheckoutError } from '../base/error.js';
import type { OfferedProduct, PurchaseResult, Subscription } from '../index.js';
import type { Ui } from './context.js';
import { own } from './own.js';
import type { Action, MessageContent } from './parts/Message.js';
import { QrCode } from './parts/QrCode.js';
import { Scroller } from './parts/Scroller.js';
import { TermList } from './parts/Terms.js';
import { SignInCode } from './screens/SignInCode.js';
import { asksForSignIn, failuresIn } from './text/errors.js';
import { isCancellable } from './text/offer.js';
import { cautionsOf, stillChargingText, type TermsPlace, termsOf, warningsOf } from './text/terms.js';

/** Where Samsung lets a viewer cancel without the app. */
const SAMSUNG_SITE = 'samsungcheckout.com';

interface BuyOptions {
  place: TermsPlace;
  /** The screen had no room for all of the terms. */
  termsCut: boolean;
  /** Asked just before the sheet. */
  isWanted?(): boolean;
}

/** What the viewer does that takes a dialog or several steps. */
export interface Flows {
  /** Opens a dialog, or with no argument closes it. One without actions shows work under way. */
  show(dialog?: MessageContent): void;
  /** Takes a payment, and explains every result but `delivered` and `cancelled`. */
  buy(product: OfferedProduct, options: BuyOptions): Promise<PurchaseResult['status']>;
  /** `first` is a way to use the product. Plans that keep charging can be cancelled from here. */
  thank(product: OfferedProduct, first?: Action): void;
  signIn(): Promise<void>;
  /** A button that signs in, unless the seller's app gave us nothing to open. */
  signInAction(label?: string): Action | undefined;
  /** The buttons under the state's `error`: Try again, and Sign in where that may be the cure. */
  recoveryActions(retry: () => void): Action[];
  showSignInError(error: CheckoutError): void;
  askToSignOut(): void;
  /** With an `entitlement`, only a purchase that gives it counts as found. */
  restore(entitlement?: string): Promise<void>;
  /** Asks about each plan in turn. */
  askToCancel(plans: Subscription[]): void;
}

/** With script tags, the library's errors are of another class than ours. */
function asCheckoutError(error: unknown): CheckoutError {
  return (error as Error | undefined)?.name === 'CheckoutError'
    ? (error as CheckoutError)
    : toCheckoutError(error);
}

function hasMore(now: Subscription[] = [], before: Subscription[] = []): boolean {
  return now.some((plan) => !before.some(({ invoiceId }) => invoiceId === plan.invoiceId));
}

/** A renewal of a plan that is being replaced adds to the paid time that is lost. */
function lastPaidDay({ plansReplaced = [] }: OfferedProduct): number {
  return Math.max(0, ...plansReplaced.map(({ endsAt = 0 }) => endsAt));
}

/** Whether the viewer would now pay on worse terms than the ones that they read. */
function isWorse(current: OfferedProduct, read: OfferedProduct): boolean {
  return (
    current.price !== read.price ||
    current.currency !== read.currency ||
    (read.trialEligible && !current.trialEligible) ||
    (!!current.gift && !read.gift) ||
    (!!current.planUnderOtherCustomer && !read.planUnderOtherCustomer) ||
    hasMore(current.plansStillCharging, read.plansStillCharging) ||
    hasMore(current.plansReplaced, read.plansReplaced) ||
    lastPaidDay(current) > lastPaidDay(read)
  );
}

export function createFlows(ui: Ui, draw: Flows['show'], onPaymentOver: () => void): Flows {
  const { checkout, text, report } = ui;
  const { account } = checkout;
  const { t } = text;
  /** Hears that the dialog which is open has gone, however that came about. */
  let onDismiss: (() => void) | undefined;
  function show(dialog?: MessageContent): void {
    onDismiss?.();
    onDismiss = undefined;
    draw(dialog);
  }
  const close = (): void => show();
  const done = { label: t('done'), run: close };
  const dismiss = { label: t('close'), run: close };
  const notNow = { label: t('notNow'), run: close };
  const given = (...actions: (Action | false | undefined)[]): Action[] => actions.filter(Boolean) as Action[];

  function fail(title: string, error?: CheckoutError, content?: MessageContent['content']): void {
    show({
      icon: 'alert',
      title,
      error,
      content,
      actions: given(asksForSignIn(error) && signInAction(), dismiss),
    });
  }

  // No waiting dialog: a sign-in window that never reports back must not lock the screens.
  async function signIn(): Promise<void> {
    if (account) {
      return show({
        title: t('signIn'),
        page: <SignInCode account={account} onSignedIn={close} onBack={close} />,
      });
    }
    close();
    try {
      await ui.signIn();
    } catch (error) {
      showSignInError(asCheckoutError(error));
    }
  }

  function signInAction(label = t('signIn')): Action | undefined {
    return checkout.getState().signInMethod === 'none' ? undefined : { key: 'sign-in', label, run: signIn };
  }

  /** Only our own sign-in is known to work for somebody who is signed in already. */
  const anotherAccount = (): Action | undefined => account && signInAction(t('signIn.another'));

  function recoveryActions(retry: () => void): Action[] {
    const { error, needsSignIn } = checkout.getState();
    const again = { label: t('retry'), run: retry };
    if (needsSignIn || asksForSignIn(error)) return given(signInAction(), again);
    return given(again, error?.code === 'sign-in-failed' && signInAction());
  }

  function showSignInError(error: CheckoutError): void {
    const actions = given(dismiss, error.code !== 'sign-in-unavailable' && signInAction(t('retry')));
    show({ icon: 'alert', title: t('signIn.failed'), error, actions });
  }

  function askToSignIn(): void {
    const action = signInAction();
    const expired = checkout.getState().signedIn;
    show({
      icon: 'person',
      title: t(expired ? 'signIn.again' : 'signIn.title'),
      body: t(!action ? 'error.signInElsewhere' : expired ? 'error.expired' : 'signIn.body'),
      actions: action ? [action, notNow] : [dismiss],
    });
  }

  function askToSignOut(): void {
    function signOut(): void {
      close();
      account?.signOut().catch((error) => fail(t('signOut.failed'), asCheckoutError(error)));
    }
    const actions = [notNow, { label: t('signOut'), run: signOut }];
    show({ icon: 'person', title: t('signOut.title'), body: t('signOut.body'), actions });
  }

  /** Shows the whole of the terms, and resolves to whether the viewer goes on. */
  function review(product: OfferedProduct, place: TermsPlace): Promise<boolean> {
    const [state, now] = [checkout.getState(), checkout.now()];
    const content = (
      <Scroller>
        <p class="review-title">{product.title}</p>
        <TermList
          terms={termsOf(text, product, state, now, place)}
          warnings={warningsOf(text, product, state, now)}
        />
      </Scroller>
    );
    return new Promise((resolve) => {
      function agree(): void {
        resolve(true);
        close();
      }
      const other = product.planUnderOtherCustomer && anotherAccount();
      show({
        title: t('review.title'),
        content,
        actions: given(notNow, { label: t('continue'), pays: true, run: agree }, other),
      });
      onDismiss = () => resolve(false);
    });
  }

  function showChanged(): void {
    show({ icon: 'alert', title: t('changed.title'), body: t('changed.body'), actions: [dismiss] });
  }

  function explainFailure(error: CheckoutError | undefined): void {
    if (asksForSignIn(error)) askToSignIn();
    else if (error?.code === 'price-changed') showChanged();
    else fail(t(error?.code === 'payment-open-elsewhere' ? 'otherTv.title' : 'failed.title'), error);
  }

  async function buy(product: OfferedProduct, options: BuyOptions): Promise<PurchaseResult['status']> {
    const { id: productId, title } = product;
    function confirm(current: OfferedProduct): boolean {
      if (options.isWanted?.() === false) return false;
      if (!isWorse(current, product)) return true;
      showChanged();
      return false;
    }
    report?.({ type: 'selected', productId });
    if (checkout.getState().status === 'signed-out') {
      askToSignIn();
      return 'cancelled';
    }
    const needsReview = options.termsCut || cautionsOf(text, product, checkout.now()).length > 0;
    if (needsReview && !(await review(product, options.place))) return 'cancelled';
    // Offline, the sheet would fail too, but with a code that reads as a declined card.
    const { status, error } = checkout.getState().online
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
      explainFailure(error);
    }
    return status;
  }

  function deliveredText({ title, grant: { credit } }: OfferedProduct): string {
    if (!credit) return t('delivered.body', { title });
    const amount = own(checkout.getState().balances, credit.balance) || 0;
    return t('delivered.balance', { balance: text.balanceName(credit.balance), amount });
  }

  function thank(product: OfferedProduct, first?: Action): void {
    const { plansStillCharging = [], plansReplaced = [] } = product;
    const cancellable = plansStillCharging.filter(isCancellable);
    const cancel = { label: t('cancelSubscription'), run: () => askToCancel(cancellable) };
    const body = [
      deliveredText(product),
      ...plansStillCharging.map((plan) => stillChargingText(text, plan)),
      ...plansReplaced
        .filter((plan) => plan.mayCharge)
        .map(({ title }) => t('delivered.replaces', { title })),
    ].join(' ');
    show({
      icon: 'check',
      title: t('delivered.title'),
      body,
      actions: given(first, done, cancellable.length > 0 && cancel),
    });
  }

  async function restore(entitlement?: string): Promise<void> {
    show({ title: t('oneMoment') });
    const state = await checkout.sync();
    const { error, activePurchases, subscriptions, balances, history } = state;
    const [problem] = failuresIn(state);
    const holdsAny =
      activePurchases.length + subscriptions.length > 0 ||
      Object.values(balances).some(Boolean) ||
      history.some(({ status }) => status === 'pending');
    if (error) fail(t('restore.failed'), error);
    else if (!state.signedIn) close();
    else if (problem) fail(t('restore.partial'), problem);
    else if (entitlement ? checkout.has(entitlement) : holdsAny)
      show({ icon: 'check', title: t('restored.title'), body: t('restored.body'), actions: [done] });
    else {
      const title = t(holdsAny ? 'restore.notThis' : 'restore.nothing');
      show({
        icon: 'person',
        title,
        body: t('restore.otherAccount'),
        actions: given(dismiss, anotherAccount()),
      });
    }
  }

  function askToCancel(plans: Subscription[]): void {
    const [plan, ...others] = plans;
    if (!plan) {
      close();
      return;
    }
    const { invoiceId, productId, title, endsAt, trialEndsAt } = plan;
    const now = checkout.now();
    const body =
      endsAt && endsAt > now
        ? t(trialEndsAt ? 'cancel.bodyTrial' : 'cancel.body', { date: text.date(endsAt, now) })
        : t('cancel.bodyUndated');
    const next = (): void => askToCancel(others);
    async function cancel(): Promise<void> {
      // Somebody else may have signed in under the dialog, with the same product.
      if (!checkout.getState().subscriptions.some((held) => held.invoiceId === invoiceId)) return close();
      show({ title: t('oneMoment'), staysOpen: true });
      try {
        await checkout.cancelSubscription(productId, { invoiceId });
        show({
          icon: 'check',
          title: t('cancelled.title'),
          body,
          actions: [{ label: t('done'), run: next }],
        });
      } catch (error) {
        const elsewhere = (
          <div class="aside">
            <QrCode link={`https://${SAMSUNG_SITE}`} />
            <p>{t('cancel.elsewhere', { address: SAMSUNG_SITE })}</p>
          </div>
        );
        fail(t('cancel.failed'), asCheckoutError(error), elsewhere);
      }
    }
    const actions = [
      { label: t('cancel.keep'), run: next },
      { label: t('cancelSubscription'), run: cancel },
    ];
    show({ icon: 'subscription', title: t('cancel.title', { title }), body, actions });
  }

  return {
    show,
    buy,
    thank,
    signIn,
    signInAction,
    recoveryActions,
    showSignInError,
    askToSignOut,
    restore,
    askToCancel,
  };
}
