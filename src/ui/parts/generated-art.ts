import type { ProductType } from '../../index.js';
import { ICON_PATHS } from './Icon.js';

/** Hues that stay rich when dark; yellows and olives turn muddy. */
const HUES = [168, 190, 208, 226, 250, 272, 296, 322, 344];

/*
 * A picture for a product that has none is a sky in its own colours, under a clear scene that all of its type
 * share. An engine builds a whole document for each distinct SVG, which takes longer than a key press may.
 */

/** A CSS background. The product's ID picks the colours. */
export function generatedSky(id: string): string {
  let hash = 7;
  for (let i = 0; i < id.length; i++) hash = ((hash + id.charCodeAt(i)) * 7919) % 99991;
  const hue = HUES[hash % HUES.length] as number;
  const tone = (turn: number, light: number): string => `hsl(${hue + turn},72%,${light}%)`;
  const orb = `radial-gradient(12.5% 22.2% at 62.5% 44.4%,${tone(34, 60)} 98%,transparent)`;
  return `${orb},radial-gradient(80% 80% at 66% 50%,${tone(34, 54)},${tone(8, 28)},${tone(0, 10)})`;
}

const scenes: Partial<Record<ProductType, string>> = {};

function drawScene(type: ProductType): string {
  const rings = [430, 330, 240].map((r) => `<circle cx="800" cy="320" r="${r}" fill="#fff" opacity=".05"/>`);
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1280 720" width="1280" height="720">' +
    '<linearGradient id="a" x2=".7" y2="1"><stop stop-color="#fff" stop-opacity=".55"/>' +
    '<stop offset=".5" stop-color="#88c" stop-opacity="0"/><stop offset="1" stop-color="#005" stop-opacity=".5"/></linearGradient>' +
    `${rings.join('')}<circle cx="800" cy="320" r="160" fill="url(#a)"/>` +
    '<path d="M0 520q320-90 640 30t640-50v220H0z" fill="#040412" opacity=".36"/>' +
    '<path d="M0 590q380 90 720 20t560 20v90H0z" fill="#040412" opacity=".5"/>' +
    `<path d="${ICON_PATHS[type]}" transform="translate(704 224) scale(8)" fill="none" stroke="#fff" ` +
    'stroke-width="1.3" stroke-linejoin="round" stroke-linecap="round"/></svg>';
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** An image's address. The product's type picks the emblem. */
export function generatedScene(type: ProductType): string {
  scenes[type] ??= drawScene(type);
  return scenes[type];
}
