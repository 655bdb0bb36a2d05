import { CheckoutError } from '../../dpi/error.js';
import { CommandError } from '../error.js';

/** Only `fail` makes the doctor exit with 1. */
export type Level = 'ok' | 'note' | 'warn' | 'fail';

export interface Finding {
  level: Level;
  text: string;
}

export interface Section {
  title: string;
  findings: Finding[];
}

export const ok = (text: string): Finding => ({ level: 'ok', text });
export const note = (text: string): Finding => ({ level: 'note', text });
export const warn = (text: string): Finding => ({ level: 'warn', text });
export const fail = (text: string): Finding => ({ level: 'fail', text });

/** Runs a check, and turns a failure that the user can mend into a finding. */
export function attempt(check: () => Finding[], onFailure = fail): Finding[] {
  try {
    return check();
  } catch (error) {
    if (error instanceof CommandError || error instanceof CheckoutError) return [onFailure(error.message)];
    throw error;
  }
}
