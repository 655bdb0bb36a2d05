import type { JSX } from 'preact';
import type { SearchResult } from '../server/features/operators/types.js';
import { RefreshWithCountry } from './actions.js';
import type { Api } from './api.js';
import { CustomerLink, Title } from './parts.js';
import { customerLink } from './routes.js';
import { useActions } from './use-actions.js';

const KINDS: Record<string, string> = {
  customer: 'Customer ID',
  'customer-code': 'Customer code',
  invoice: 'Invoice',
  order: 'Order',
  'outside-plan': 'Outside plan',
  'reported-invoice': 'Invoice that their TV reported',
};

type Props = SearchResult & { api: Api; query: string };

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
        <ul class="card rows">
          {matches.map(({ customerId, kind, id }, index) => (
            <li key={index}>
              <div>
                <b>
                  {customerId ? (
                    <CustomerLink customerId={customerId} />
                  ) : (
                    <a href="#/">A held purchase, with no customer yet</a>
                  )}
                </b>
                <p>
                  {KINDS[kind] ?? kind}: <bdi class="id">{id}</bdi>
                </p>
              </div>
            </li>
          ))}
        </ul>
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
