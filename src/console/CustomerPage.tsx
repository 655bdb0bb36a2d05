import type { JSX } from 'preact';
import type {
  Answer,
  ExplainedEvent,
  ExplainedPurchase,
  Explanation,
} from '../server/features/operators/types.js';
import {
  Cancel,
  Erase,
  Give,
  RefreshWithCountry,
  Resend,
  refresh,
  Settle,
  TakeBackGift,
  TakeFromBalance,
  Transfer,
} from './actions.js';
import { type Api, hasStatus } from './api.js';
import { download } from './download.js';
import { count, day, TIME_ZONE, time } from './format.js';
import { useLoaded, useTask } from './hooks.js';
import { Alert, Badge, Card, CustomerLink, NotLoaded, Title, type Tone } from './parts.js';
import { type Actions, useActions } from './use-actions.js';

interface PartProps {
  customer: Explanation;
  actions: Actions;
}

const PURCHASE_TONES: Record<ExplainedPurchase['state'], Tone> = {
  running: 'good',
  waiting: 'waiting',
  over: 'plain',
};
const EVENT_STATES: Record<ExplainedEvent['status'], [Tone, string]> = {
  done: ['plain', 'Done'],
  pending: ['waiting', 'Being sent'],
  failed: ['bad', 'Failed'],
};

function AnswerCard({ canWatch, headline, findings }: Answer): JSX.Element {
  const tone = !canWatch ? 'bad' : findings.some(({ level }) => level === 'problem') ? 'waiting' : 'good';
  return (
    <section class={`answer ${tone}`} aria-label="The answer">
      <h2>{headline}</h2>
      {findings.length > 0 && (
        <ul>
          {findings.map(({ level, text, advice, otherCustomerId }) => (
            <li key={text} class={level}>
              <b>{text}</b>
              <p>{advice}</p>
              {otherCustomerId && (
                <p>
                  The other account: <CustomerLink customerId={otherCustomerId} />
                </p>
              )}
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

function Access({ customer, actions }: PartProps): JSX.Element {
  const balances = Object.entries(customer.balances);
  return (
    <Card title="Access">
      {!customer.access.length && !balances.length && <p class="muted">Nothing is unlocked.</p>}
      <ul class="rows">
        {customer.access.map((access) => (
          <li key={access.entitlement}>
            <div>
              <b>{access.entitlement}</b>
              <p>{access.text}</p>
            </div>
            {access.gifted &&
              actions.button(
                'revoke',
                'Take back',
                (props) => <TakeBackGift {...props} customer={customer} access={access} />,
                access.entitlement,
              )}
          </li>
        ))}
        {balances.map(([balance, amount]) => (
          <li key={`balance ${balance}`}>
            <div>
              <b>
                {count(amount)} {balance}
              </b>
              {amount < 0 && <p>They spent some that were later refunded.</p>}
            </div>
            {amount > 0 &&
              actions.button(
                'revoke',
                'Take back',
                (props) => <TakeFromBalance {...props} customer={customer} balance={balance} />,
                balance,
              )}
          </li>
        ))}
      </ul>
    </Card>
  );
}

function Purchase({ customer, actions, purchase }: PartProps & { purchase: ExplainedPurchase }): JSX.Element {
  const { title, state, status, period, price, billedBy, refunds, invoiceId, orderedAt } = purchase;
  const about = { customer, purchase };
  return (
    <li>
      <div>
        <b>
          <bdi>{title}</bdi>
        </b>{' '}
        <Badge tone={PURCHASE_TONES[state]}>{status}</Badge>
        <p>{[price, period].filter(Boolean).join(' · ')}</p>
        {billedBy && (
          <small>
            Billed by {billedBy}. {refunds}
          </small>
        )}
        <small>
          <bdi class="id">{invoiceId}</bdi> · {day(orderedAt)}
        </small>
      </div>
      <div class="buttons">
        {purchase.heldFor &&
          actions.button('settle', 'Settle', (props) => <Settle {...props} {...about} />, title)}
        {purchase.canCancel &&
          actions.button('cancel', 'Cancel', (props) => <Cancel {...props} {...about} />, title)}
        {purchase.canTransfer &&
          actions.button('transfer', 'Transfer', (props) => <Transfer {...props} {...about} />, title)}
      </div>
    </li>
  );
}

function Timeline({ timeline, shortened }: Explanation): JSX.Element {
  return (
    <Card title="Timeline" aside={<small>Times are in {TIME_ZONE}</small>}>
      {!timeline.length && <p class="muted">Nothing has happened yet.</p>}
      <ol class="timeline">
        {timeline.map(({ at, label, text, by }, index) => (
          <li key={index}>
            <b>{label}</b> <bdi>{text}</bdi>
            <small>
              {time(at)}
              {by && ` · by ${by}`}
            </small>
          </li>
        ))}
      </ol>
      {shortened && <p class="muted">Older purchases and lines are in the export.</p>}
    </Card>
  );
}

function Events({ customer: { events }, actions }: PartProps): JSX.Element {
  return (
    <details class="card" open={events.some(({ status }) => status === 'failed')}>
      <summary>Events for your back end</summary>
      <ul class="rows">
        {events.map(({ id, at, type, status, error }) => (
          <li key={id}>
            <div>
              <b>{type}</b> <Badge tone={EVENT_STATES[status][0]}>{EVENT_STATES[status][1]}</Badge>
              {error && <p>{error}</p>}
              <small>{time(at)}</small>
            </div>
            {actions.button(
              'resend',
              'Resend',
              (props) => (
                <Resend {...props} eventId={id} />
              ),
              type,
            )}
          </li>
        ))}
      </ul>
    </details>
  );
}

export function CustomerPage({ api, customerId }: { api: Api; customerId: string }): JSX.Element {
  const loaded = useLoaded(() => api.call('explain', { customerId, timeZone: TIME_ZONE }));
  const actions = useActions(api, loaded.reload);
  const task = useTask();
  const customer = loaded.value;

  async function exportAll({ customerCode }: Explanation): Promise<void> {
    const record = await api.call('customer', { customerId });
    download(`customer-${customerCode}.json`, 'application/json', JSON.stringify(record, null, 2));
  }

  function refreshButton(customer: Explanation): JSX.Element | null {
    if (!api.allows('refresh') || !customer.country) {
      return actions.button('refresh', 'Refresh', (props) => (
        <RefreshWithCountry {...props} customerId={customerId} />
      ));
    }
    async function run(): Promise<void> {
      actions.say('');
      await actions.report(await refresh(api, customerId));
    }
    return (
      <button type="button" class="primary" aria-disabled={task.busy} onClick={() => task.run(run)}>
        Refresh
      </button>
    );
  }

  return (
    <>
      <div class="page-head">
        <div>
          <Title>{customerId}</Title>
          {customer && (
            <p class="muted">
              Code <span class="id">{customer.customerCode}</span> · {customer.country ?? 'Country unknown'} ·{' '}
              {customer.syncedAt ? `Read from Samsung ${time(customer.syncedAt)}` : 'Never read from Samsung'}
            </p>
          )}
        </div>
        {customer && (
          <div class="buttons">
            {refreshButton(customer)}
            {actions.button('grant', 'Give', (props) => (
              <Give {...props} customer={customer} />
            ))}
            <button
              type="button"
              aria-disabled={task.busy}
              onClick={() => task.run(() => exportAll(customer))}
            >
              Export
            </button>
            {actions.button('erase', 'Erase', (props) => (
              <Erase {...props} customer={customer} />
            ))}
          </div>
        )}
      </div>
      {actions.view}
      <Alert>{task.error}</Alert>
      {customer ? (
        <>
          <AnswerCard {...customer.answer} />
          <div class="columns">
            <div class="stack">
              <Access customer={customer} actions={actions} />
              <Card title="Plans and purchases">
                {!customer.purchases.length && (
                  <p class="muted">No store lists a purchase for this account.</p>
                )}
                <ul class="rows">
                  {customer.purchases.map((purchase) => (
                    <Purchase
                      key={purchase.invoiceId}
                      customer={customer}
                      actions={actions}
                      purchase={purchase}
                    />
                  ))}
                </ul>
              </Card>
              {customer.events.length > 0 && <Events customer={customer} actions={actions} />}
            </div>
            <Timeline {...customer} />
          </div>
        </>
      ) : hasStatus(loaded.error, 404) ? (
        <p class="card">The server holds nothing of this customer.</p>
      ) : (
        <NotLoaded {...loaded} />
      )}
    </>
  );
}
