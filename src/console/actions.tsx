import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type {
  AttentionItem,
  ExplainedAccess,
  ExplainedPurchase,
  Explanation,
} from '../server/features/operators/types.js';
import { ActionDialog, type ActionProps } from './ActionDialog.js';
import { type Api, messageOf } from './api.js';
import { useCustomerPicker } from './CustomerPicker.js';
import { count, day } from './format.js';
import { useLoaded } from './hooks.js';
import { Alert, Choice, Field } from './parts.js';

type ForCustomer = ActionProps & { customer: Explanation };
type ForPurchase = ForCustomer & { purchase: ExplainedPurchase };

const DAY_MS = 86_400_000;
const ON_THE_TV = 'The TV shows it when the viewer next opens the app, or chooses Restore purchases.';
const CHECK_THE_CALLER = 'A code or a receipt does not prove who is calling. Check that first.';

const sentences = (...all: (string | false | undefined)[]): string[] =>
  all.filter((one): one is string => !!one);
const wholeNumber = (text: string): number | undefined =>
  /^[1-9]\d{0,14}$/.test(text) ? Number(text) : undefined;

/** Resolves to what to tell the agent. */
export async function refresh(api: Api, customerId: string, country?: string): Promise<string> {
  const { problems } = await api.call('refresh', { customerId, country });
  const said = problems.map(({ message }) => message).join(' ');
  return said
    ? `Samsung's records were read, with problems: ${said}`
    : "Samsung's records were read just now.";
}

export function RefreshWithCountry({
  api,
  customerId,
  onClose,
}: ActionProps & { customerId: string }): JSX.Element {
  const [country, setCountry] = useState('');
  return (
    <ActionDialog
      title="Refresh from Samsung"
      confirm="Refresh"
      needsReason={false}
      effects={[`Samsung's records of ${customerId} are read, and anything that was paid for is delivered.`]}
      act={() => refresh(api, customerId, country.toUpperCase())}
      onClose={onClose}
    >
      <Field
        label="Country of their TV"
        hint="Two letters, such as US. Samsung needs it, and the server has none for this customer."
        pattern="[A-Za-z]{2}"
        value={country}
        onChange={setCountry}
      />
    </ActionDialog>
  );
}

const LENGTHS: [days: string, label: string][] = [
  ['1', '1 day'],
  ['7', '7 days'],
  ['30', '30 days'],
  ['90', '90 days'],
  ['365', 'A year'],
  ['', 'For good'],
];

export function Give({ api, customer, onClose }: ForCustomer): JSX.Element {
  const { customerId, giftable, balances, purchases, now } = customer;
  const gifts: [string, string][] = [
    ...giftable.entitlements.map((name): [string, string] => [`access:${name}`, `Access to ${name}`]),
    ...giftable.balances.map((name): [string, string] => [`balance:${name}`, `More ${name}`]),
    ['other:', 'Access to something else'],
  ];
  const [gift, setGift] = useState(gifts[0]?.[0] ?? '');
  const [other, setOther] = useState('');
  const [days, setDays] = useState('7');
  const [amountText, setAmount] = useState('');
  const isBalance = gift.startsWith('balance:');
  const name = gift.slice(gift.indexOf(':') + 1) || other.trim();
  const amount = wholeNumber(amountText);
  const endsAt = days ? now + Number(days) * DAY_MS : undefined;
  const length = endsAt ? `until ${day(endsAt)}` : 'for good';
  const had = Object.hasOwn(balances, name) ? (balances[name] ?? 0) : 0;
  const plan = purchases.find((one) => one.mayCharge && one.entitlements.includes(name));

  function effects(): string[] | undefined {
    if (isBalance)
      return amount
        ? [`Their ${name} go from ${count(had)} to ${count(had + amount)}.`, ON_THE_TV]
        : undefined;
    if (!name) return undefined;
    return sentences(
      `They get ${name} ${length}, at no charge.`,
      plan && `${plan.title} goes on charging: a gift does not put off a payment.`,
      ON_THE_TV,
    );
  }

  async function act(request: { reason: string; requestId: string }): Promise<string> {
    const terms = isBalance ? { balance: name, amount } : { entitlement: name, endsAt };
    await api.call('grant', { customerId, ...terms, ...request });
    return isBalance ? `Gave ${amount} ${name}.` : `Gave ${name} ${length}.`;
  }

  return (
    <ActionDialog title="Give something" confirm="Give" effects={effects()} act={act} onClose={onClose}>
      <Choice label="What" value={gift} options={gifts} onChange={setGift} />
      {gift === 'other:' && <Field label="Entitlement" value={other} onChange={setOther} maxLength={200} />}
      {isBalance ? (
        <Field label="Amount" type="number" value={amountText} onChange={setAmount} />
      ) : (
        <Choice label="For how long" value={days} options={LENGTHS} onChange={setDays} />
      )}
    </ActionDialog>
  );
}

export function TakeBackGift({
  api,
  customer,
  access,
  onClose,
}: ForCustomer & { access: ExplainedAccess }): JSX.Element {
  const { entitlement, paid } = access;
  return (
    <ActionDialog
      title={`Take back ${entitlement}`}
      confirm="Take back"
      danger
      effects={[
        `Every gift of ${entitlement} ends now.`,
        paid ? 'They keep it all the same, since they also paid for it.' : `They lose ${entitlement}.`,
      ]}
      act={async (request) => {
        await api.call('revoke', { customerId: customer.customerId, entitlement, ...request });
        return `Took back the gift of ${entitlement}.`;
      }}
      onClose={onClose}
    />
  );
}

export function TakeFromBalance({
  api,
  customer,
  balance,
  onClose,
}: ForCustomer & { balance: string }): JSX.Element {
  const [text, setText] = useState('');
  const had = customer.balances[balance] ?? 0;
  const amount = wholeNumber(text);
  return (
    <ActionDialog
      title={`Take back ${balance}`}
      confirm="Take back"
      danger
      effects={
        amount && amount <= had
          ? [`Their ${balance} go from ${count(had)} to ${count(had - amount)}.`, 'Nothing is refunded.']
          : undefined
      }
      act={async (request) => {
        await api.call('revoke', { customerId: customer.customerId, balance, amount, ...request });
        return `Took back ${amount} ${balance}.`;
      }}
      onClose={onClose}
    >
      <Field
        label="Amount"
        hint={`They have ${count(had)}.`}
        type="number"
        max={had}
        value={text}
        onChange={setText}
      />
    </ActionDialog>
  );
}

export function Cancel({ api, customer, purchase, onClose }: ForPurchase): JSX.Element {
  const { title, invoiceId, endsAt = 0, trialEndsAt, refunds } = purchase;
  const time = trialEndsAt ? 'free trial' : 'paid time';
  return (
    <ActionDialog
      title={`Cancel ${title}`}
      confirm="Cancel the plan"
      danger
      effects={[
        `Samsung stops charging for ${title} (${invoiceId}). To have it again, the viewer must subscribe again.`,
        endsAt > customer.now
          ? `It runs until ${day(endsAt)}, the end of the ${time}.`
          : `Its ${time} is over, so it ends now.`,
        `Nothing is refunded by this. ${refunds}`,
      ]}
      act={async ({ reason }) => {
        await api.call('cancel', { customerId: customer.customerId, invoiceId, reason });
        return `${title} will not renew.`;
      }}
      onClose={onClose}
    />
  );
}

export function Transfer({ api, customer, purchase, onClose }: ForPurchase): JSX.Element {
  const { customerId } = customer;
  const { title, invoiceId, entitlements, mayCharge, billedBy } = purchase;
  const [picker, picked] = useCustomerPicker(api, 'To which customer');
  const to = picked?.customerId === customerId ? undefined : picked;
  const rival = to?.purchases.find(
    (one) => one.mayCharge && one.entitlements.some((name) => entitlements.includes(name)),
  );
  return (
    <ActionDialog
      title={`Transfer ${title}`}
      confirm="Transfer"
      effects={
        to &&
        sentences(
          `${to.customerId} gets ${title}, and ${customerId} loses it.`,
          mayCharge && `${billedBy} goes on charging whoever paid. Renewals reach the new owner.`,
          mayCharge &&
            rival &&
            `${to.customerId} already pays for ${rival.title}, so they will be billed twice until one is cancelled.`,
          'You can transfer it back.',
        )
      }
      act={async (request) => {
        const toCustomerId = to?.customerId ?? '';
        await api.call('transfer', { invoiceId, customerId, toCustomerId, ...request });
        return `${title} now belongs to ${toCustomerId}. ${ON_THE_TV}`;
      }}
      onClose={onClose}
    >
      <p class="muted">{CHECK_THE_CALLER}</p>
      {picker}
      <Alert>{picked && !to ? 'That is this customer. Give the other account.' : undefined}</Alert>
    </ActionDialog>
  );
}

export function Settle({ api, customer, purchase, onClose }: ForPurchase): JSX.Element {
  const { invoiceId, price, heldFor = [] } = purchase;
  const [text, setText] = useState('');
  const titleId = text.trim();
  return (
    <ActionDialog
      title="Say which title was bought"
      confirm="Settle"
      effects={
        titleId
          ? [`The payment of ${price} counts as ${titleId}. This cannot be changed afterwards.`, ON_THE_TV]
          : undefined
      }
      act={async ({ reason }) => {
        await api.call('settle', { customerId: customer.customerId, invoiceId, titleId, reason });
        return `Settled as ${titleId}.`;
      }}
      onClose={onClose}
    >
      <Field
        label="ID of the title"
        hint={
          heldFor.length
            ? `It may be for ${heldFor.join(' or ')}. Ask the viewer.`
            : 'It fits none of their orders. Ask the viewer.'
        }
        suggestions={heldFor}
        value={text}
        onChange={setText}
      />
    </ActionDialog>
  );
}

export function Assign({ api, item, onClose }: ActionProps & { item: AttentionItem }): JSX.Element {
  const [picker, to] = useCustomerPicker(api, 'Whose is it');
  return (
    <ActionDialog
      title="Give a held purchase to its owner"
      confirm="Assign"
      effects={
        to && [`${to.customerId} gets the purchase ${item.id}, with its renewals and refunds.`, ON_THE_TV]
      }
      act={async ({ reason }) => {
        // The store that holds the purchase names its own operation, and each takes these two fields.
        const { operation, input } = item.assign as { operation: 'galaxyAssign'; input: { eventId: string } };
        await api.call(operation, { ...input, customerId: to?.customerId ?? '', reason });
        return `The purchase now belongs to ${to?.customerId}.`;
      }}
      onClose={onClose}
    >
      {picker}
    </ActionDialog>
  );
}

/** One event, or with no `eventId` every one that has failed. */
export function Resend({ api, eventId, onClose }: ActionProps & { eventId?: string }): JSX.Element {
  return (
    <ActionDialog
      title={eventId ? 'Resend this event' : 'Resend every failed event'}
      confirm="Resend"
      effects={[
        eventId
          ? 'Your back end is sent the event again, with the same ID.'
          : 'Your back end is sent each event that it never took.',
        'Nothing changes for the viewer, unless your back end acts on it.',
      ]}
      act={async ({ reason }) => {
        const { resent } = await api.call('resend', eventId ? { eventId, reason } : { failed: true, reason });
        return resent === 1 ? 'One event will be sent again.' : `${count(resent)} events will be sent again.`;
      }}
      onClose={onClose}
    />
  );
}

export function Erase({ api, customer, onClose }: ForCustomer): JSX.Element {
  const { customerId, purchases } = customer;
  const preview = useLoaded(() => api.call('erase', { customerId, dryRun: true }));
  const [choice, setChoice] = useState('cancel');
  const offersCancel = !!preview.value?.plans.some(({ cancellable }) => cancellable);
  const cancelPlans = offersCancel && choice === 'cancel';
  const plans = preview.value?.plans.map(({ invoiceId, title, cancellable }) =>
    cancelPlans && cancellable
      ? `${title} is cancelled first.`
      : `${title} goes on being charged by ${purchases.find((one) => one.invoiceId === invoiceId)?.billedBy ?? 'its store'}.`,
  );
  return (
    <ActionDialog
      title="Erase this customer"
      confirm="Erase for good"
      danger
      effects={
        plans && [
          `All that the server holds of ${customerId} is deleted, with their balances and gifts. It cannot be undone.`,
          ...plans,
          ...sentences(
            !!preview.value?.keptFor.length &&
              'Their ID is kept for the purchases that were transferred from here, since Samsung knows those by it.',
          ),
          'Samsung keeps its own records, so what they bought on the TV comes back if they open the app again.',
        ]
      }
      act={async ({ reason }) => {
        const result = await api.call('erase', { customerId, cancelPlans, reason });
        const charging = result.plans
          .filter(({ cancelled }) => !cancelled)
          .map(({ title, invoiceId }) => `${title} (${invoiceId})`);
        return charging.length ? `Erased. Still being charged: ${charging.join(', ')}.` : 'Erased.';
      }}
      onClose={onClose}
    >
      <p class="muted">{CHECK_THE_CALLER}</p>
      {offersCancel && (
        <Choice
          label="Their Samsung plans"
          value={choice}
          options={[
            ['cancel', 'Cancel them first'],
            ['leave', 'Leave them charging'],
          ]}
          onChange={setChoice}
        />
      )}
      <Alert>{preview.error ? messageOf(preview.error) : undefined}</Alert>
    </ActionDialog>
  );
}
