import type { Entitlement, Product } from '../checkout/ledger/types.js';
import type { Checkout } from '../checkout/session/types.js';
import { CheckoutError, toCheckoutError } from '../dpi/error.js';
import { exitApp } from '../tv/shell.js';
import type { MessageContent } from './parts/Message.js';
import { formatBalanceName, formatDate } from './text/format.js';
import { t } from './text/translate.js';

/** The viewer's errands that take a dialog or several steps. */
export interface Flows {
  buy(product: Product): Promise<void>;
  signIn(): Promise<void>;
  restore(): Promise<void>;
  askToCancel(access: Entitlement): void;
  askToExit(storeName: string): void;
}

interface View {
  /** Opens a dialog, or with no argument closes it. One without actions shows work under way. */
  show(dialog?: MessageContent): void;
  leaveDetails(): void;
}

export function createFlows(checkout: Checkout, { show, leaveDetails }: View): Flows {
  const close = (): void => show();
  const done = [{ label: t('done'), run: close }];
  const wait = (): void => show({ title: t('oneMoment') });
  const fail = (title: string, error?: CheckoutError): void =>
    show({ icon: 'alert', title, error, actions: [{ label: t('close'), run: close }] });

  function askToSignIn(): void {
    const actions = [
      { label: t('signIn'), run: signIn },
      { label: t('notNow'), run: close },
    ];
    show({ icon: 'person', title: t('signIn.title'), body: t('signIn.body'), actions });
  }

  // No waiting dialog: a sign-in window that never reports back must not lock the store.
  async function signIn(): Promise<void> {
    close();
    try {
      await checkout.signIn();
    } catch (error) {
      fail(t('signIn.failed'), toCheckoutError(error));
    }
  }

  function deliveredText({ title, grant: { credit } }: Product): string {
    if (!credit) return t('delivered.body', { title });
    const amount = checkout.getState().balances[credit.balance] || 0;
    return t('delivered.balance', { balance: formatBalanceName(credit.balance), amount });
  }

  async function buy(product: Product): Promise<void> {
    const before = checkout.getState();
    if (before.status === 'signed-out') return askToSignIn();
    // The sheet would fail too, but with a code that reads as a declined card.
    if (!before.online) return fail(t('failed.title'), new CheckoutError('network', 'The TV is offline.'));
    const { status, error } = await checkout.buy(product.id);
    if (status === 'cancelled') return;
    if (status === 'failed')
      return error?.code === 'signed-out' ? askToSignIn() : fail(t('failed.title'), error);
    // Back in the store, one more OK cannot land on Buy.
    leaveDetails();
    show(
      status === 'delivered'
        ? { icon: 'check', title: t('delivered.title'), body: deliveredText(product), actions: done }
        : {
            icon: 'clock',
            title: t('pending.title'),
            body: t('pending.body', { title: product.title }),
            error,
            actions: done,
          },
    );
  }

  async function restore(): Promise<void> {
    wait();
    const { error, problems } = await checkout.sync();
    if (error) fail(t('restore.failed'), error);
    else if (problems[0]) fail(t('restore.partial'), problems[0]);
    else show({ icon: 'check', title: t('restored.title'), body: t('restored.body'), actions: done });
  }

  function askToCancel({ invoiceId, productId, title, endsAt }: Entitlement): void {
    const now = checkout.now();
    const body =
      endsAt && endsAt > now ? t('cancel.body', { date: formatDate(endsAt, now) }) : t('cancel.bodyUndated');
    async function cancel(): Promise<void> {
      // Somebody else may have signed in under the dialog, with the same product.
      if (!checkout.getState().activePurchases.some((access) => access.invoiceId === invoiceId))
        return close();
      wait();
      try {
        await checkout.cancelSubscription(productId);
        show({ icon: 'check', title: t('cancelled.title'), body, actions: done });
      } catch (error) {
        fail(t('cancel.failed'), toCheckoutError(error));
      }
    }
    const actions = [
      { label: t('cancel.keep'), run: close },
      { label: t('cancelSubscription'), run: cancel },
    ];
    show({ icon: 'subscription', title: t('cancel.title', { title }), body, actions });
  }

  function askToExit(name: string): void {
    function exit(): void {
      close();
      exitApp();
    }
    const actions = [
      { label: t('exit.no'), run: close },
      { label: t('exit.yes'), run: exit },
    ];
    show({ icon: 'exit', title: t('exit.title', { name }), actions });
  }

  return { buy, signIn, restore, askToCancel, askToExit };
}
