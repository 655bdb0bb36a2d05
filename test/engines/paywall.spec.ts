import { writeFileSync } from 'node:fs';
import { buildHost } from '../e2e/host.js';
import { expect, inLocale, test } from './fixtures.js';

const INSIDE = 'document.querySelector("tizen-checkout-screens").shadowRoot';
const HOSTILE = '<style>*, div, button { margin: 9px !important; font-size: 7px !important }</style>';

for (const [locale, onward, secondCardLeft] of [
  ['en-US', 'Right', 447],
  ['ar-AE', 'Left', 1150],
] as const) {
  test(`the paywall sells inside a seller's page, in ${locale}`, async ({ start }, info) => {
    const tv = await start();
    await tv.open(await buildHost(), inLocale(locale));
    await tv.poll('checkout.getState().status').toBe('ready');
    await tv.run(
      `document.head.insertAdjacentHTML('beforeend', '${HOSTILE}'); present({ title: 'The Last Aurora' })`,
    );
    await tv.press(onward);
    await tv.poll(`${INSIDE}.activeElement.dataset.itemId`).toBe('year');
    expect(await tv.run(`${INSIDE}.activeElement.getBoundingClientRect().left`)).toBe(secondCardLeft);
    await tv.poll(`${INSIDE}.querySelector('.backdrop img').complete`).toBe(true);
    writeFileSync(info.outputPath('paywall.png'), await tv.screenshot());
    await tv.press('Down', onward, 'OK');
    await tv.poll(`${INSIDE}.querySelector('.qr').getBoundingClientRect().width`).toBe(340);
    await tv.run('sandbox.nextPayment("pay")');
    await tv.press('Back', 'Up', 'OK');
    await tv.poll('results').toEqual(['unlocked']);
    expect(await tv.run('[heard, document.activeElement.id]')).toEqual([[], 'watch']);
  });
}
