const DAY = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long' });
const TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** The agent's own, which every time on the page is in. */
export const TIME_ZONE: string = TIME.resolvedOptions().timeZone;

export const day = (at: number): string => DAY.format(at);
export const time = (at: number): string => TIME.format(at);
export const count = (amount: number): string => amount.toLocaleString('en-GB');
