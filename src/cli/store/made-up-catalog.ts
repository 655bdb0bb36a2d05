import type { ProductSettings } from '../../checkout/ledger/types.js';
import { DEMO_CATALOG, type SandboxProduct } from '../../sandbox/index.js';
import { DAY_MINUTES } from '../../sandbox/time.js';
import type { Settings } from '../../settings/schema.js';

function titleFrom(id: string): string {
  const words = id.split(/[\s_.-]+/).filter(Boolean);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(' ') || id;
}

function guessTerms(id: string, product: ProductSettings): Omit<SandboxProduct, 'id' | 'title'> {
  if (product.balance || product.amount) return { type: 'consumable', price: '1.99' };
  if (/pass|rent/i.test(id)) {
    return { type: 'limited-period', price: '2.99', periodMinutes: DAY_MINUTES * (/week/i.test(id) ? 7 : 1) };
  }
  if (/year|annual/i.test(id))
    return { type: 'subscription', price: '79.99', cycle: { unit: 'month', every: 12 } };
  if (/month|subs/i.test(id))
    return { type: 'subscription', price: '7.99', cycle: { unit: 'month', every: 1 } };
  return { type: 'non-consumable', price: '9.99' };
}

function guessProduct(id: string, product: ProductSettings): SandboxProduct {
  return (
    DEMO_CATALOG.find((row) => row.id === id) ?? { id, title: titleFrom(id), ...guessTerms(id, product) }
  );
}

/** What the sandbox sells with no guessing. */
export function listedCatalog({ sandbox, sandboxCatalog }: Settings): readonly SandboxProduct[] {
  return sandboxCatalog ?? (sandbox ? DEMO_CATALOG : []);
}

/** The products in the settings that the listed catalog lacks. Dynamic ones are the server's to sell. */
export function unlistedProducts(settings: Settings): [id: string, ProductSettings][] {
  const dynamic = Object.entries(settings.dynamicProducts).flatMap(([id, { titles }]) => [{ id }, ...titles]);
  const listed = new Set([...listedCatalog(settings), ...dynamic].map(({ id }) => id));
  return Object.entries(settings.products).filter(([id]) => !listed.has(id));
}

/** Titles, types and prices live in the DPI portal, so a preview guesses those that it is not given. */
export function previewCatalog(settings: Settings): SandboxProduct[] | undefined {
  const guessed = unlistedProducts(settings).map(([id, product]) => guessProduct(id, product));
  return guessed.length > 0 ? [...listedCatalog(settings), ...guessed] : settings.sandboxCatalog;
}

/** The sandbox must sell the DPI products that the seller's titles are listed under. */
export function withDynamicProducts(
  catalog: SandboxProduct[] | undefined,
  dynamicProducts: Settings['dynamicProducts'],
): SandboxProduct[] {
  const rows = catalog ?? DEMO_CATALOG;
  const missing = Object.keys(dynamicProducts).filter((id) => !rows.some((row) => row.id === id));
  return [
    ...rows,
    ...missing.map((id): SandboxProduct => ({ id, title: titleFrom(id), type: 'dynamic', price: '1' })),
  ];
}
