import type { ProductSettings } from '../../checkout/ledger/types.js';
import { guessProduct, titleFrom } from '../../sandbox/guess-product.js';
import { DEMO_CATALOG, type SandboxProduct } from '../../sandbox/index.js';
import type { Settings } from '../../settings/schema.js';

/** What the sandbox sells with no guessing. */
export function listedCatalog({ sandbox, sandboxCatalog }: Settings): readonly SandboxProduct[] {
  return sandboxCatalog ?? (sandbox ? DEMO_CATALOG : []);
}

/** The products in the settings that the listed catalog lacks. Dynamic ones are the server's to sell, and phone items the Galaxy Store's. */
export function unlistedProducts(settings: Settings): [id: string, ProductSettings][] {
  const dynamic = Object.entries(settings.dynamicProducts).flatMap(([id, { titles }]) => [{ id }, ...titles]);
  const listed = new Set([...listedCatalog(settings), ...dynamic].map(({ id }) => id));
  return Object.entries(settings.products).filter(([id, { phone }]) => !listed.has(id) && !phone);
}

/** The listed catalog and a guess for each product that it lacks. `undefined` stands for the demo's own. */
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
