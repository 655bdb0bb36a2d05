import type { JSX } from 'preact';
import { useUi } from '../context.js';

/** Never seen or spoken. Laying it out in each of the store's styles readies the fonts while DPI is asked. */
const FILLER = 'Premium 0123456789';

/** The shape of the store, shown while its first products are on their way. */
export function StoreOutline(): JSX.Element {
  const { t } = useUi().text;
  const filler = <span class="filler">{FILLER}</span>;
  return (
    <main class="screen outline">
      <div class="hero" data-row>
        <p class="eyebrow" aria-hidden="true">
          {filler}
        </p>
        <h1 class="headline long" tabIndex={-1} data-autofocus>
          {t('loading.store')}
        </h1>
        <p class="description" aria-hidden="true">
          {filler}
        </p>
        <p class="offer-line" aria-hidden="true">
          {filler}
        </p>
      </div>
      <div class="rails" aria-hidden="true">
        <h2>{filler}</h2>
        <span class="tile-frame" />
        <p class="tile-title">{FILLER}</p>
        <p class="tile-price">{FILLER}</p>
      </div>
    </main>
  );
}
