import type { BillingCycle } from '../dpi/types.js';

export const MINUTE = 60_000;
export const DAY_MINUTES = 24 * 60;
export const DAY = DAY_MINUTES * MINUTE;

/** DPI's 14-digit UTC time. */
export function stamp(time: number): string {
  return new Date(time).toISOString().replace(/\D/g, '').slice(0, 14);
}

/** A month that is too short ends on its last day. */
export function addCycles(start: number, cycle: BillingCycle, count: number): number {
  const units = cycle.every * count;
  if (cycle.unit !== 'month') return start + units * (cycle.unit === 'week' ? 7 : 1) * DAY;
  const end = new Date(start);
  end.setUTCMonth(end.getUTCMonth() + units);
  if (end.getUTCDate() !== new Date(start).getUTCDate()) end.setUTCDate(0);
  return end.getTime();
}
