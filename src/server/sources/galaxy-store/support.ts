import type { AttentionItem, Parts, ServerContext } from '../../core/feature.js';
import { keyOf } from '../../platform/database/keys.js';
import { type Chain, readChain } from './chain.js';
import { ownerOf, storesOf } from './customer-data.js';
import { lookUp } from './lookups.js';
import type { GalaxyDb } from './tables.js';

// What a support desk looks for. It is found whether or not the receiver is on.

const ADVICE: Record<string, (item: string) => string> = {
  'no-customer': (item) => `A Galaxy Store purchase of ${item} names no customer, so give it to its buyer.`,
  'unknown-item': (item) =>
    `A Galaxy Store purchase of ${item} is held until products in the settings says what it gives.`,
  refused: (item) =>
    `Samsung has not confirmed a Galaxy Store purchase of ${item}, so look for it in Seller Portal.`,
};

function purchaseIdOf(purchaseKey: string, { purchases }: Chain): string | undefined {
  return [...purchases.keys()].find((id) => keyOf(id) === purchaseKey);
}

function attentionOf(id: string, chain: Chain): AttentionItem {
  const { outcome = '', receipt } = chain.purchases.get(id) ?? {};
  const fact = chain.facts.find(({ purchaseId }) => purchaseId === id);
  return {
    kind: 'held',
    source: 'galaxy-store',
    id: receipt?.orderId ?? id,
    at: receipt?.paidAt ?? fact?.signedAt,
    customerId: ownerOf(id, chain),
    text: ADVICE[outcome]?.(receipt?.itemId ?? fact?.itemId ?? 'an item') ?? '',
    assign:
      outcome === 'no-customer' && fact
        ? { operation: 'galaxyAssign', input: { eventId: fact.id } }
        : undefined,
  };
}

export function supportParts({ config, database }: ServerContext): Pick<Parts, 'search' | 'attention'> {
  async function find(
    db: GalaxyDb,
    lookup: Parameters<typeof lookUp>[2],
    limit: number,
  ): Promise<[string, Chain][]> {
    const found: [string, Chain][] = [];
    for (const store of await storesOf(db, config)) {
      const rows = await lookUp(db, store, lookup, { after: '', limit });
      for (const key of new Set(rows.map(({ purchase }) => purchase))) {
        const chain = await readChain(db, store, key);
        const id = purchaseIdOf(key, chain);
        if (id) found.push([id, chain]);
      }
    }
    return found.slice(0, limit);
  }

  return {
    async search(key) {
      const found = await database.query((db: GalaxyDb) => find(db, { kind: 'number', key }, 20));
      return found.map(([id, chain]) => ({
        customerId: ownerOf(id, chain),
        kind: 'Galaxy Store purchase',
        // The number on the viewer's receipt, as the list of held purchases gives it.
        id: chain.purchases.get(id)?.receipt?.orderId ?? id,
      }));
    },
    async attention(limit) {
      const found = await database.query((db: GalaxyDb) => find(db, { kind: 'held', key: '' }, limit));
      return found.map(([id, chain]) => attentionOf(id, chain));
    },
  };
}
