import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AuditRecord } from '../server/features/operators/types.js';
import type { Api } from './api.js';
import { toCsv } from './csv.js';
import { download } from './download.js';
import { time } from './format.js';
import { useLoaded, useTask } from './hooks.js';
import { Alert, CustomerLink, NotLoaded, Title } from './parts.js';

const PAGE_SIZE = 50;
const LARGEST_PAGE = 1000;
/** The words for a request's fields. Any other is shown by its own name. */
const FIELDS: Record<string, string> = {
  invoiceId: 'invoice',
  customerId: 'from',
  toCustomerId: 'to',
  titleId: 'title',
  eventId: 'event',
  subscriptionId: 'subscription',
};

function detailsOf({ details }: AuditRecord): string {
  return Object.entries(details)
    .filter(([name]) => name !== 'requestId')
    .map(([name, value]) => {
      if (name === 'endsAt' && typeof value === 'number') return `until ${time(value)}`;
      return `${FIELDS[name] ?? name}: ${typeof value === 'string' ? value : JSON.stringify(value)}`;
    })
    .join(', ');
}

async function downloadAll(api: Api): Promise<void> {
  // A change that is made meanwhile pushes an entry onto the next page too.
  const all = new Map<string, AuditRecord>();
  for (let offset = 0; ; offset += LARGEST_PAGE) {
    const { entries } = await api.call('audit', { limit: LARGEST_PAGE, offset });
    for (const entry of entries) all.set(entry.id, entry);
    if (entries.length < LARGEST_PAGE) break;
  }
  const rows = [...all.values()].map(({ at, actor, operation, customerId = '', reason = '', details }) => [
    new Date(at).toISOString(),
    actor,
    operation,
    customerId,
    reason,
    JSON.stringify(details),
  ]);
  download(
    'audit-log.csv',
    'text/csv',
    toCsv([['When', 'Who', 'What', 'Customer', 'Why', 'Details'], ...rows]),
  );
}

function Row({ entry }: { entry: AuditRecord }): JSX.Element {
  const { at, actor, operation, customerId, erased, reason } = entry;
  return (
    <tr>
      <td>{time(at)}</td>
      <td>{actor}</td>
      <td>
        <b>{operation}</b>
        <small>{detailsOf(entry)}</small>
      </td>
      <td>
        {customerId ? <CustomerLink customerId={customerId} /> : erased && <span class="muted">Erased</span>}
      </td>
      <td>
        <bdi>{reason}</bdi>
      </td>
    </tr>
  );
}

export function AuditPage({ api }: { api: Api }): JSX.Element {
  const first = useLoaded(() => api.call('audit', { limit: PAGE_SIZE }));
  const [older, setOlder] = useState<AuditRecord[][]>([]);
  const task = useTask();
  const pages = first.value ? [first.value.entries, ...older] : [];
  const entries = [...new Map(pages.flat().map((entry) => [entry.id, entry])).values()];

  async function loadOlder(): Promise<void> {
    const page = await api.call('audit', { limit: PAGE_SIZE, offset: pages.length * PAGE_SIZE });
    setOlder([...older, page.entries]);
  }

  return (
    <>
      <div class="page-head">
        <Title>Audit log</Title>
        <button type="button" aria-disabled={task.busy} onClick={() => task.run(() => downloadAll(api))}>
          Download as CSV
        </button>
      </div>
      <Alert>{task.error}</Alert>
      {!first.value && <NotLoaded {...first} />}
      {first.value && !entries.length && <p class="card">No operator has changed anything yet.</p>}
      {entries.length > 0 && (
        <div class="card">
          <table>
            <thead>
              <tr>
                {['When', 'Who', 'What', 'Customer', 'Why'].map((heading) => (
                  <th key={heading} scope="col">
                    {heading}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {entries.map((entry) => (
                <Row key={entry.id} entry={entry} />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {pages.at(-1)?.length === PAGE_SIZE && (
        <div>
          <button type="button" aria-disabled={task.busy} onClick={() => task.run(loadOlder)}>
            Show older
          </button>
        </div>
      )}
    </>
  );
}
