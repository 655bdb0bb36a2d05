/** Compares two exact decimals, so that `1.5` and `1.50` are one price. */
export function comparePrices(a: string, b: string): number {
  const places = Math.max(a.length, b.length);
  const scaled = (price: string): bigint => {
    const [whole, fraction = ''] = price.split('.');
    return BigInt(whole + fraction.padEnd(places, '0'));
  };
  return Math.sign(Number(scaled(a) - scaled(b)));
}

interface Priced {
  price: string;
  currency: string;
}

export function samePrice(a: Priced, b: Priced): boolean {
  return a.currency === b.currency && comparePrices(a.price, b.price) === 0;
}
