import { DAY_MINUTES } from '../time.js';

export function money(price: string, currency: string): string {
  return Number(price).toLocaleString('en-US', { style: 'currency', currency });
}

export function counted(count: number, unit: string): string {
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}

/** In the largest unit that is exact. */
export function duration(minutes: number): string {
  if (minutes % DAY_MINUTES === 0) return counted(minutes / DAY_MINUTES, 'day');
  return minutes % 60 === 0 ? counted(minutes / 60, 'hour') : counted(minutes, 'minute');
}
