import { hueAndSaturation, parseColour } from '../colour.js';
import { DEFAULT_ACCENT } from '../theme.js';

/** How far from the accent a product's hue may lie, in degrees. */
const TURNS = [-20, -10, 0, 10, 20];

/** Yellow and olive turn muddy when dark, so they darken towards orange and green. */
function lightAndDarkHues(hue: number): [number, number] {
  if (hue < 28 || hue > 100) return [hue, hue];
  return hue < 64 ? [Math.min(hue, 42), 20] : [hue, 130];
}

const hill = (shape: string, shade: number): string =>
  `radial-gradient(${shape},rgba(4,4,18,${shade}) 99.6%,rgba(4,4,18,0))`;
const HILLS = `${hill('75% 42% at 88% 128%', 0.5)},${hill('70% 50% at 16% 120%', 0.36)}`;

/** Rings of light round the sun, as the stops of its gradient. */
const HALO = [
  [38, 57, 0.14],
  [57.4, 78, 0.1],
  [78.4, 99.6, 0.05],
].map(([from, to, alpha]) => `rgba(255,255,255,${alpha}) ${from}%,rgba(255,255,255,${alpha}) ${to}%`);

/**
 * The picture of a product that has none, as a CSS background: a sun over hills, in shades near the accent, which the
 * product's ID picks. It is not an image, because a TV's content policy may block `data:` addresses.
 */
export function generatedArt(id: string, accent = DEFAULT_ACCENT): string {
  let hash = 7;
  for (let i = 0; i < id.length; i++) hash = ((hash + id.charCodeAt(i)) * 7919) % 99991;
  const [accentHue, vividness] = hueAndSaturation(parseColour(accent));
  const [hue, dusk] = lightAndDarkHues(accentHue + (TURNS[hash % TURNS.length] as number));
  const tone = (at: number, light: number): string => `hsl(${at},${Math.min(vividness, 76)}%,${light}%)`;
  const sun = `radial-gradient(33.3% 59.2% at 62.5% 44.4%,${tone(hue, 58)},${tone(dusk, 44)} 37.6%,${HALO},rgba(255,255,255,0))`;
  const sky = `radial-gradient(80% 80% at 66% 50%,${tone(hue, 52)},${tone(dusk - 4, 28)},${tone(dusk - 10, 10)})`;
  return `${HILLS},${sun},${sky}`;
}
