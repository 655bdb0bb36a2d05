import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SearchMatch, SearchResult } from '../server/features/operators/types.js';
import { AttentionRow } from './AttentionRow.js';
import { RefreshWithCountry } from './actions.js';
import type { Api } from './api.js';
import { useLoaded } from './hooks.js';
import { CustomerLink, Title } from './parts.js';
import { customerLink } from './routes.js';
import { type Actions, useActions } from './use-actions.js';

const KINDS: Record<string, string> = {
  customer: 'Customer ID',
  'customer-code': 'Customer code',
  invoice: 'Invoice',
  order: 'Order',
  'outside-plan': 'Outside plan',
  'reported-invoice': 'Invoice that their TV reported',
};

type Props = SearchResult & { api: Api; query: string };

/** As many as `overview` gives. */
const MOST_HELD = 1000;

function Match({ customerId, kind, id }: SearchMatch): JSX.Element {
  return (
    <li>
      <div>
        <b>{customerId ? <CustomerLink customerId={customerId} /> : 'No customer yet'}</b>
        <p>
          {KINDS[kind] ?? kind}: <bdi class="id">{id}</bdi>
        </p>
      </div>
    </li>
  );
}

/** A purchase with no customer has no page, so it is explained and assigned here. */
function HeldMatch({ api, match, actions }: { api: Api; match: SearchMatch; actions: Actions }): JSX.Element {
  const loaded = useLoaded(() => api.call('overview', { limit: MOST_HELD }));
  const item = loaded.value?.attention.find(({ kind, id }) => kind === 'held' && id === match.id);
  return item ? <AttentionRow item={item} actions={actions} /> : <Match {...match} />;
}

function Matches({ api, query, matches }: Omit<Props, 'indexing'>): JSX.Element {
  const [shown, setShown] = useState(matches);
  const actions = useActions(api, () =>
    api.call('search', { query }).then(
      (found) => setShown(found.matches),
      // The action was carried out, and the agent must still be told so.
      () => {},
    ),
  );
  return (
    <>
      {actions.view}
      <ul class="card rows">
        {shown.map((match, index) =>
          match.customerId ? (
            <Match key={index} {...match} />
          ) : (
            <HeldMatch key={index} api={api} match={match} actions={actions} />
          ),
        )}
      </ul>
    </>
  );
}

export function SearchResults({ api, query, matches, indexing }: Props): JSX.Element {
  const actions = useActions(api, async () => location.assign(customerLink(query)));
  return (
    <>
      <Title>{matches.length ? `Matches for “${query}”` : `Nobody matches “${query}”`}</Title>
      {indexing && (
        <p class="dpi waiting">
          The server was upgraded, and is still indexing its customers. For now, some are found only by their
          exact ID.
        </p>
      )}
      {matches.length ? (
        <Matches api={api} query={query} matches={matches} />
      ) : (
        <div class="card stack">
          <h2>What to try</h2>
          <ul class="bullets">
            <li>Ask for the customer code. It is on the TV, in the app's purchases screen, under Help.</li>
            <li>
              Ask for the invoice or order number on their receipt. Type all of it; case and spaces do not
              matter.
            </li>
            <li>
              If Samsung's DPI portal shows the invoice, search for the customer ID that it names there.
            </li>
            <li>
              Somebody who has never opened the app is not known here. With their exact customer ID, you can
              ask Samsung.
            </li>
          </ul>
          <div>
            {actions.button('refresh', 'Ask Samsung about this ID', (props) => (
              <RefreshWithCountry {...props} customerId={query} />
            ))}
          </div>
          {actions.view}
        </div>
      )}
    </>
  );
}
