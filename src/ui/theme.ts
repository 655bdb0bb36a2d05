import { BLACK, type Colour, contrast, isHexColour, isLight, mix, parseColour, WHITE } from './colour.js';
import type { Theme } from './types.js';

export interface Look {
  accent?: string;
  theme?: Theme;
}

export const DEFAULT_ACCENT = '#ffb547';
const DEFAULT_BACKGROUND = '#090b12';
const DEFAULT_SURFACE = '#181c29';
const COLOURS = ['background', 'surface', 'text'] as const;
const LARGEST_RADIUS = 48;

/** WCAG's least ratios for text, and for the shapes of controls. */
const [TEXT_CONTRAST, SHAPE_CONTRAST] = [4.5, 3];

type Palette = Record<(typeof COLOURS)[number] | 'accent', Colour>;

function paletteOf({ accent = DEFAULT_ACCENT, theme = {} }: Look): Palette {
  const background = parseColour(theme.background || DEFAULT_BACKGROUND);
  const light = isLight(background);
  const text = parseColour(theme.text || (light ? '#12141c' : '#f5f6fa'));
  // Cards are lighter than the page, unless it is too near white for that to show.
  const lighter = mix(background, WHITE, light ? 0.75 : 0.07);
  const derived = light && contrast(lighter, background) < 1.08 ? mix(background, text, 0.05) : lighter;
  const surface = theme.surface || (theme.background ? undefined : DEFAULT_SURFACE);
  return { background, text, surface: surface ? parseColour(surface) : derived, accent: parseColour(accent) };
}

const rgb = (colour: Colour): string => `rgb(${colour})`;

/** A focused card stands out by being lighter, which on a light page means nearer to white. */
function raisedOf({ surface, text }: Palette): Colour {
  return isLight(surface) ? mix(surface, WHITE, 0.7) : mix(surface, text, 0.07);
}

/** Moves a colour towards that of the text until it can be read on the page and on cards. */
function legible(colour: Colour, palette: Palette): string {
  const grounds = [palette.background, palette.surface, raisedOf(palette)];
  for (let tenths = 0; tenths < 10; tenths++) {
    const shade = mix(colour, palette.text, tenths / 10);
    if (grounds.every((ground) => contrast(shade, ground) >= TEXT_CONTRAST)) return rgb(shade);
  }
  return rgb(palette.text);
}

function colourProperties(palette: Palette): Record<string, string> {
  const { background, surface, text, accent } = palette;
  const light = isLight(background);
  const signal = (onLight: string, onDark: string): string =>
    legible(parseColour(light ? onLight : onDark), palette);
  return {
    '--ground': rgb(background),
    '--ground-rgb': `${background}`,
    '--surface': rgb(surface),
    '--raised': rgb(raisedOf(palette)),
    '--glow': rgb(mix(background, accent, 0.1)),
    '--scrim': `rgba(${light ? mix(background, BLACK, 0.7) : mix(background, BLACK, 0.5)},0.8)`,
    '--text': rgb(text),
    '--text-rgb': `${text}`,
    '--soft': legible(mix(text, background, 0.2), palette),
    '--muted': legible(mix(text, background, 0.38), palette),
    '--caution': signal('#8a5200', '#ffd28a'),
    '--good': signal('#0b7347', '#8ce8bb'),
    '--bad': signal('#b3261e', '#ff9f9f'),
  };
}

/** The CSS variables that a seller's look sets, by name. The others keep their values from base.css. */
export function themeProperties(look: Look): Record<string, string> {
  const { theme = {} } = look;
  const palette = paletteOf(look);
  const { accent, background } = palette;
  const properties = COLOURS.some((name) => theme[name]) ? colourProperties(palette) : {};
  properties['--accent'] = look.accent || DEFAULT_ACCENT;
  properties['--on-accent'] = isLight(accent) ? '#000' : '#fff';
  properties['--accent-glow'] = `rgba(${accent},0.18)`;
  properties['--accent-text'] = legible(isLight(background) ? accent : mix(accent, WHITE, 0.5), palette);
  if (theme.font) properties['--font'] = fontList(theme.font);
  if (theme.radius !== undefined) {
    properties['--radius'] = `${theme.radius}px`;
    properties['--small-radius'] = `${Math.min(theme.radius, 10)}px`;
  }
  return properties;
}

/** A name such as `Source Sans 3` is not valid CSS until it is quoted, and a generic family only while it is not. */
function fontList(font: string): string {
  return font
    .split(',')
    .map((name) => name.replace(/["']/g, '').trim())
    .filter(Boolean)
    .map((name) => (/^[a-z-]+$/.test(name) ? name : `"${name}"`))
    .join(',');
}

/** Gives the stage the seller's look. Returns the background, for whatever lies round the stage. */
export function applyTheme(stage: HTMLElement, look: Look): string {
  for (const [name, value] of Object.entries(themeProperties(look))) stage.style.setProperty(name, value);
  return look.theme?.background || DEFAULT_BACKGROUND;
}

/** Why a value cannot be a theme, as "theme.text must be …", or nothing if it can. */
export function themeMistake(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const known: string[] = [...COLOURS, 'font', 'radius'];
  const shape = `theme must be { ${known.join(', ')} }`;
  if (!value || typeof value !== 'object' || Array.isArray(value)) return shape;
  const unknown = Object.keys(value).find((name) => !known.includes(name));
  if (unknown) return `${shape}, with no "${unknown}"`;

  const theme: Theme = value;
  const { font = 'serif', radius = 0 } = theme;
  const colour = COLOURS.find((name) => theme[name] !== undefined && !isHexColour(theme[name]));
  if (colour) return `theme.${colour} must be a colour as "#rrggbb"`;
  if (typeof font !== 'string' || /[;{}<>()\\\n\r]/.test(font) || !fontList(font))
    return 'theme.font must be a font family, such as "Inter, sans-serif"';
  if (typeof radius !== 'number' || !(radius >= 0 && radius <= LARGEST_RADIUS))
    return `theme.radius must be a number of pixels from 0 to ${LARGEST_RADIUS}`;
  return undefined;
}

/** A sentence for each pair of colours that is hard to tell apart from a sofa. */
export function contrastWarnings(look: Look): string[] {
  const palette = paletteOf(look);
  const pairs: [keyof Palette, keyof Palette, number][] = [
    ['text', 'background', TEXT_CONTRAST],
    ['text', 'surface', TEXT_CONTRAST],
  ];
  if (look.accent && look.accent !== DEFAULT_ACCENT) pairs.push(['accent', 'background', SHAPE_CONTRAST]);
  function named(name: keyof Palette): string {
    const hex = palette[name].map((value) => (256 + value).toString(16).slice(1)).join('');
    return `"${name === 'accent' ? name : `theme.${name}`}" (#${hex})`;
  }
  const warnings: string[] = [];
  for (const [front, back, least] of pairs) {
    const ratio = Math.floor(10 * contrast(palette[front], palette[back])) / 10;
    if (ratio >= least) continue;
    warnings.push(
      `${named(front)} has too little contrast with ${named(back)}: ${ratio} to 1, where at least ${least} is needed.`,
    );
  }
  return warnings;
}
