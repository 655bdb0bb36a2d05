import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ConsoleSession, SearchResult } from '../server/features/operators/types.js';
import { AuditPage } from './AuditPage.js';
import type { Api } from './api.js';
import { CustomerPage } from './CustomerPage.js';
import { FrontPage } from './FrontPage.js';
import { useTask } from './hooks.js';
import { Alert, Badge, Brand } from './parts.js';
import { customerLink, useRoute } from './routes.js';
import { SearchResults } from './SearchResults.js';

interface Props {
  api: Api;
  session: ConsoleSession;
  onSignOut(): void;
}

/** The bar at the top, and the page under it. What is searched for stays out of the address and the history. */
export function Desk({ api, session, onSignOut }: Props): JSX.Element {
  const route = useRoute();
  const field = useRef<HTMLInputElement>(null);
  const [results, setResults] = useState<SearchResult & { query: string }>();
  // Counts the times that the page in the address was asked for again, which loads it anew.
  const [visit, setVisit] = useState(0);
  const task = useTask();

  function showAgain(): void {
    setResults(undefined);
    setVisit((last) => last + 1);
  }

  useLayoutEffect(() => setResults(undefined), [route]);
  useLayoutEffect(() => field.current?.focus(), []);
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (event.key !== '/' || (event.target as Element).closest('input, select, dialog')) return;
      event.preventDefault();
      field.current?.select();
    }
    function onClick({ target }: MouseEvent): void {
      if ((target as Element).closest('a')?.getAttribute('href') === (location.hash || '#/')) showAgain();
    }
    addEventListener('keydown', onKey);
    addEventListener('click', onClick);
    return () => {
      removeEventListener('keydown', onKey);
      removeEventListener('click', onClick);
    };
  }, []);

  async function search(): Promise<void> {
    const query = field.current?.value.trim();
    if (!query) return;
    const result = await api.call('search', { query });
    const [only, ...others] = new Set(result.matches.map(({ customerId }) => customerId));
    field.current?.blur();
    if (!only || others.length) setResults({ ...result, query });
    else if (location.hash === customerLink(only)) showAgain();
    else location.hash = customerLink(only);
  }

  function page(): JSX.Element {
    if (results) return <SearchResults key={results} api={api} {...results} />;
    if (route.page === 'customer') {
      return <CustomerPage key={`${visit} ${route.customerId}`} api={api} customerId={route.customerId} />;
    }
    return route.page === 'audit' ? <AuditPage key={visit} api={api} /> : <FrontPage key={visit} api={api} />;
  }

  const current = (name: string): 'page' | undefined =>
    !results && route.page === name ? 'page' : undefined;
  return (
    <>
      <header>
        <Brand />
        {session.zone !== 'PRD' && <Badge tone="waiting">Staging</Badge>}
        <search>
          <form
            class="search"
            onSubmit={(event) => {
              event.preventDefault();
              task.run(search);
            }}
          >
            <input
              ref={field}
              type="search"
              aria-label="Find a customer"
              aria-keyshortcuts="/"
              placeholder="Customer ID or code, invoice or order number"
              autocomplete="off"
              spellcheck={false}
              maxLength={300}
            />
            <button type="submit" class="submit">
              Search
            </button>
          </form>
        </search>
        <nav aria-label="Pages">
          <a href="#/" aria-current={current('front')}>
            To do
          </a>
          <a href="#/audit" aria-current={current('audit')}>
            Audit log
          </a>
        </nav>
        <span class="operator">
          <b>{session.name}</b>
          <small>{session.role}</small>
        </span>
        <button type="button" onClick={onSignOut}>
          Sign out
        </button>
      </header>
      <main class="stack">
        <Alert>{task.error}</Alert>
        {page()}
      </main>
    </>
  );
}
