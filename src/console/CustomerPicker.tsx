import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Explanation } from '../server/features/operators/types.js';
import { type Api, hasStatus, messageOf } from './api.js';
import { TIME_ZONE } from './format.js';
import { Field } from './parts.js';

const TYPING_PAUSE_MS = 250;

interface Picked {
  /** Only ever somebody whom the server knows, so that a slip cannot give a purchase to nobody. */
  customer?: Explanation;
  note: string;
}

async function lookUp(api: Api, query: string): Promise<Picked> {
  const { matches } = await api.call('search', { query });
  const ids = [...new Set(matches.flatMap(({ customerId }) => customerId ?? []))];
  const [customerId, ...others] = ids.includes(query) ? [query] : ids;
  if (others.length) return { note: `Several customers match: ${ids.join(', ')}. Type one ID exactly.` };
  const nobody = { note: 'Nobody matches. Ask the viewer to open the app once with that account.' };
  if (!customerId) return nobody;
  try {
    const customer = await api.call('explain', { customerId, timeZone: TIME_ZONE });
    return { customer, note: `Found ${customerId}. ${customer.answer.headline}` };
  } catch (error) {
    if (hasStatus(error, 404)) return nobody;
    throw error;
  }
}

/** A field that finds one customer as the agent types, and whom it has found. */
export function useCustomerPicker(api: Api, label: string): [JSX.Element, Explanation | undefined] {
  const [text, setText] = useState('');
  const [found, setFound] = useState<Picked & { query: string }>();
  const query = text.trim();
  useEffect(() => {
    if (!query) return;
    let current = true;
    const timer = setTimeout(async () => {
      const picked = await lookUp(api, query).catch((error) => ({ note: messageOf(error) }));
      if (current) setFound({ ...picked, query });
    }, TYPING_PAUSE_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [query]);

  const picked = found?.query === query ? found : undefined;
  const field = (
    <div>
      <Field
        label={label}
        hint="Their ID, or the customer code on their TV's Help screen."
        value={text}
        onChange={setText}
        maxLength={300}
      />
      <p class="picked" aria-live="polite">
        {picked?.note}
      </p>
    </div>
  );
  return [field, picked?.customer];
}
