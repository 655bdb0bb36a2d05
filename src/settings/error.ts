import { CheckoutError } from '../base/error.js';

/** Lists every mistake found in one file, so that they can be mended in one go. */
export function settingsError(file: string, ...mistakes: string[]): CheckoutError {
  const list = mistakes.length === 1 ? ` ${mistakes[0]}` : mistakes.map((line) => `\n  - ${line}`).join('');
  return new CheckoutError('invalid-settings', `${file}:${list}`);
}
