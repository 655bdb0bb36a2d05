/** Red, green and blue, each from 0 to 255. */
export type Colour = number[];

export const WHITE: Colour = [255, 255, 255];
export const BLACK: Colour = [0, 0, 0];

export function isHexColour(value: unknown): boolean {
  return typeof value === 'string' && /^#([\da-f]{3}){1,2}$/i.test(value);
}

/** Reads `#rrggbb` or `#rgb`. */
export function parseColour(hex: string): Colour {
  const long = hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex;
  return [1, 3, 5].map((at) => Number.parseInt(long.slice(at, at + 2), 16));
}

/** The colour that lies `share` of the way from one to the other. */
export function mix(from: Colour, to: Colour, share: number): Colour {
  return from.map((value, index) => Math.round(value + ((to[index] as number) - value) * share));
}

function luminance(colour: Colour): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** WCAG's ratio, from 1 to 21. */
export function contrast(one: Colour, other: Colour): number {
  const [a, b] = [luminance(one) + 0.05, luminance(other) + 0.05];
  return Math.max(a / b, b / a);
}

/** Whether black reads better on it than white does. */
export function isLight(colour: Colour): boolean {
  return contrast(colour, BLACK) > contrast(colour, WHITE);
}

/** In degrees and percent, as `hsl()` takes them. */
export function hueAndSaturation([red = 0, green = 0, blue = 0]: Colour): [hue: number, saturation: number] {
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const spread = most - least;
  if (!spread) return [0, 0];
  const sixths =
    most === red
      ? (green - blue) / spread
      : most === green
        ? 2 + (blue - red) / spread
        : 4 + (red - green) / spread;
  return [Math.round(sixths * 60 + 360) % 360, Math.round((100 * spread) / most)];
}
