import { CheckoutError } from '../base/error.js';
import { CommandError } from './error.js';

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

export const asWarning = (finding: Finding): Finding =>
  finding.level === 'fail' ? warn(finding.text) : finding;

/** Turns a failure that the user can mend into a finding, and throws any other. */
export function asFinding(error: unknown, report = fail): Finding {
  if (error instanceof CommandError || error instanceof CheckoutError) return report(error.message);
  throw error;
}

export function attempt(check: () => Finding[], onFailure = fail): Finding[] {
  try {
    return check();
  } catch (error) {
    return [asFinding(error, onFailure)];
  }
}
