// `npm run art`: renders each of the demo's SVG pictures to the WebP that its settings name. An engine builds and
// paints an SVG on its main thread, where keys wait, but decodes a bitmap beside it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { ensureChromium, findChromium } from './chromium.mjs';
import { ROOT } from './process.mjs';

const ART = join(ROOT, 'public/art');
const FORMAT = { width: 1600, height: 900, quality: 0.92 };

async function drawInPage({ svg, width, height, quality }) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d').drawImage(image, 0, 0, width, height);
  return canvas.toDataURL('image/webp', quality).split(',')[1];
}

ensureChromium(chromium.executablePath());
const browser = await chromium.launch({ executablePath: findChromium(chromium.executablePath()) });
try {
  const page = await browser.newPage();
  for (const name of readdirSync(ART).filter((file) => file.endsWith('.svg'))) {
    const webp = await page.evaluate(drawInPage, { svg: readFileSync(join(ART, name), 'utf8'), ...FORMAT });
    writeFileSync(join(ART, name.replace(/svg$/, 'webp')), webp, 'base64');
  }
} finally {
  await browser.close();
}
