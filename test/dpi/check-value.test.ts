import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkValue } from '../../src/dpi/check-value.js';

const byOpenSsl = (key, text) => createHmac('sha256', key).update(text).digest('base64');

it('agrees with OpenSSL at every length of key and text around the block boundaries', () => {
  for (let keyLength = 0; keyLength <= 130; keyLength += 1) {
    for (const length of [0, 1, 54, 55, 56, 57, 63, 64, 65, 119, 120, 128, 3000]) {
      const [key, text] = ['k'.repeat(keyLength), 't'.repeat(length)];
      expect(checkValue(key, [text])).toBe(byOpenSsl(key, text));
    }
  }
});

it('agrees with OpenSSL on any Unicode', () => {
  const text = fc.string({ unit: 'binary', maxLength: 200, size: 'max' });
  const property = fc.property(
    text,
    text,
    (key, message) => checkValue(key, [message]) === byOpenSsl(key, message),
  );
  expect(fc.check(property, { seed: 1, numRuns: 1000 })).toMatchObject({ failed: false });
});

it('runs the parts together, and adds nothing for a missing one', () => {
  expect(checkValue('key', ['100000', undefined, null, 2, 'a'])).toBe(byOpenSsl('key', '1000002a'));
});

it('signs half of a surrogate pair as OpenSSL does', () => {
  expect(checkValue('key', ['a\ud83d', 'b'])).toBe(byOpenSsl('key', 'a\ud83db'));
});
