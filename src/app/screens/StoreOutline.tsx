import type { JSX } from 'preact';
import { t } from '../text/translate.js';

/** Never seen or spoken. Laying it out in each of the store's styles readies the fonts while DPI is asked. */
const FILLER = 'Premium 0123456789';
const TILES = [0, 1, 2, 3, 4];

/** The shape of the store, shown while its first products are on their way. */
export function StoreOutline(): JSX.Element {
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
        {TILES.map((index) => (
          <div key={index} class="tile">
            <span class="tile-frame" />
            <span class="tile-title line">{filler}</span>
            <span class="tile-price">{filler}</span>
          </div>
        ))}
      </div>
    </main>
  );
}
