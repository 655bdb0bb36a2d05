import type { JSX } from 'preact';
import type { AttentionItem, Overview } from '../server/features/operators/types.js';
import { AttentionRow } from './AttentionRow.js';
import { Resend } from './actions.js';
import type { Api } from './api.js';
import { time } from './format.js';
import { useLoaded } from './hooks.js';
import { Badge, Card, NotLoaded, Title } from './parts.js';
import { type Actions, useActions } from './use-actions.js';

/** The most pressing first. */
const LISTS: [AttentionItem['kind'], string][] = [
  ['billed-twice', 'Billed twice'],
  ['held', 'Held purchases'],
  ['not-listed', 'Reported, never listed'],
  ['failed-event', 'Failed webhooks'],
  ['no-country', 'Cannot be refreshed'],
];

const DPI_STATES: Record<Overview['dpi']['state'], [tone: string, headline: string, advice: string]> = {
  answering: ['good', 'Samsung (DPI) is answering', ''],
  failing: [
    'bad',
    'Samsung (DPI) is not answering',
    'Subscribers keep their access. New payments are delivered when it is back.',
  ],
  'refusing-key': [
    'bad',
    "Samsung (DPI) refuses this server's key",
    'Nothing new is delivered. Tell whoever runs the server to check DPI_SECURITY_KEY.',
  ],
  unknown: ['plain', 'Samsung (DPI) has not been called yet', 'Refresh any customer to try it.'],
};

function DpiStatus({ state, lastAnswerAt }: Overview['dpi']): JSX.Element {
  const [tone, headline, advice] = DPI_STATES[state];
  return (
    <p class={`dpi ${tone}`}>
      <b>{headline}.</b> {advice}{' '}
      {lastAnswerAt && <span class="muted">Last answer: {time(lastAnswerAt)}.</span>}
    </p>
  );
}

function Lists({ overview, actions }: { overview: Overview; actions: Actions }): JSX.Element {
  const lists = LISTS.map(([kind, title]) => {
    const items = overview.attention.filter((item) => item.kind === kind);
    return { kind, title, items, size: `${items.length}${overview.more.includes(kind) ? '+' : ''}` };
  });
  return (
    <>
      <DpiStatus {...overview.dpi} />
      <dl class="tiles">
        {lists.map(({ kind, title, items, size }) => (
          <div key={kind} class={items.length ? 'waiting' : undefined}>
            <dt>{title}</dt>
            <dd>{size}</dd>
          </div>
        ))}
      </dl>
      {!overview.attention.length && (
        <p class="card">Nothing needs a person now. To help a viewer, search above.</p>
      )}
      {lists
        .filter(({ items }) => items.length)
        .map(({ kind, title, items, size }) => (
          <Card
            key={kind}
            title={title}
            aside={
              (kind === 'failed-event' &&
                actions.button('resend', 'Resend all', (props) => <Resend {...props} />)) || (
                <Badge tone="plain">{size}</Badge>
              )
            }
          >
            <ul class="rows">
              {items.map((item, index) => (
                <AttentionRow key={index} item={item} actions={actions} />
              ))}
            </ul>
          </Card>
        ))}
    </>
  );
}

export function FrontPage({ api }: { api: Api }): JSX.Element {
  const loaded = useLoaded(() => api.call('overview', {}));
  const actions = useActions(api, loaded.reload);

  async function checkAgain(): Promise<void> {
    actions.say('');
    if (await loaded.reload()) actions.say('The lists are up to date.');
  }

  return (
    <>
      <div class="page-head">
        <Title>What needs a person</Title>
        <button type="button" onClick={checkAgain}>
          Check again
        </button>
      </div>
      {actions.view}
      {loaded.value ? <Lists overview={loaded.value} actions={actions} /> : <NotLoaded {...loaded} />}
    </>
  );
}
