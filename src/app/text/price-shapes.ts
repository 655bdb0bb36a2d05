/** By locale: its own currency, then a price with one whole digit, with two, and so on, written in zeros. */
export type PriceShapes = Record<string, [currency: string, ...shapes: string[]]>;

/** Spells a price with no formatter. Undefined unless a shape has room for every digit. */
export function fillShape(
  shapes: PriceShapes[string] | undefined,
  price: string,
  currency: string,
): string | undefined {
  const [, whole, fraction = ''] = /^(0|[1-9]\d*)(?:\.(\d*?)0*)?$/.exec(price) || [];
  if (!whole || currency !== shapes?.[0]) return undefined;
  const digits = [...whole, ...fraction];
  const text = shapes[whole.length]?.replace(/0/g, () => digits.shift() || '0');
  return digits.length ? undefined : text;
}
