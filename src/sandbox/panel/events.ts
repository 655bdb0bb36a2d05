import type { SentEvent } from '../bridge/messages.js';
import { element } from '../page/dom.js';
import type { PageSandbox } from '../page/types.js';
import { heading, hint, type Part } from './widgets.js';

const SHOWN = 10;

function line(event: SentEvent): HTMLElement {
  const { type, data } = event;
  const summary = element(
    'summary',
    {},
    element('strong', {}, type),
    ` ${data.entitlement ?? data.productId} · ${data.customerId}`,
  );
  return element(
    'li',
    {},
    element('details', {}, summary, element('pre', {}, JSON.stringify(event, null, 2))),
  );
}

export function eventsPart(sandbox: PageSandbox): Part {
  const latest = (): SentEvent[] | undefined => sandbox.events?.().slice(-SHOWN).reverse();
  return {
    shows: () => latest()?.map(({ id }) => id) ?? null,
    draw() {
      const events = latest();
      if (!events) return [];
      return [
        heading('Server events', element('span', {}, 'Newest first')),
        events.length === 0
          ? hint('What your webhook would receive shows here.')
          : element('ul', { class: 'sbx-events', 'aria-label': 'Server events' }, ...events.map(line)),
      ];
    },
  };
}
