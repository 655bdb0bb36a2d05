import type { ProductType } from '../../dpi/types.js';
import { ICON_PATHS } from './Icon.js';

/** Hues that stay rich when dark; yellows and olives turn muddy. */
const HUES = [168, 190, 208, 226, 250, 272, 296, 322, 344];

/** A picture for a product that has none. Its ID picks the colours and the horizon, and its type the emblem. */
export function generatedArt(id: string, type: ProductType): string {
  let hash = 7;
  for (let i = 0; i < id.length; i++) hash = ((hash + id.charCodeAt(i)) * 7919) % 99991;
  const hue = HUES[hash % HUES.length] as number;
  const tone = (turn: number, light: number): string => `hsl(${(hue + turn) % 360},72%,${light}%)`;
  const swell = 40 + (hash % 90);
  const rings = [430, 330, 240].map((r) => `<circle cx="800" cy="320" r="${r}" fill="#fff" opacity=".05"/>`);
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1280 720" width="1280" height="720">' +
    `<radialGradient id="a" cx=".66" cy=".5" r=".8"><stop stop-color="${tone(34, 54)}"/>` +
    `<stop offset=".5" stop-color="${tone(8, 28)}"/><stop offset="1" stop-color="${tone(0, 10)}"/></radialGradient>` +
    `<linearGradient id="b" x2=".7" y2="1"><stop stop-color="${tone(50, 78)}"/>` +
    `<stop offset="1" stop-color="${tone(10, 42)}"/></linearGradient>` +
    `<path d="M0 0h1280v720H0z" fill="url(#a)"/>${rings.join('')}<circle cx="800" cy="320" r="160" fill="url(#b)"/>` +
    `<path d="M0 520q320-${swell} 640 30t640-50v220H0z" fill="${tone(6, 17)}" opacity=".6"/>` +
    `<path d="M0 590q380 ${swell} 720 20t560 20v90H0z" fill="${tone(0, 9)}" opacity=".8"/>` +
    `<path d="${ICON_PATHS[type]}" transform="translate(704 224) scale(8)" fill="none" stroke="#fff" ` +
    'stroke-width="1.3" stroke-linejoin="round" stroke-linecap="round"/></svg>';
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}
