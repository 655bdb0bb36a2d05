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

/** Some of the text is DPI's or the app's, and must not drive the terminal. */
export function indented(text: string, indent: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ').replaceAll('\n', `\n${indent}`);
}

/** For the commands that go on whatever was found: the checks do not run the app, and can be wrong about it. */
export function printFindings(findings: Finding[]): void {
  for (const { level, text } of findings) {
    console.log(`${level === 'warn' || level === 'fail' ? 'Warning: ' : ''}${indented(text, '    ')}`);
  }
}
