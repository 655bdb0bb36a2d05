import { expect, test } from 'vitest';
import { appSize, librarySize } from './sizes.js';

test.each([
  ['the store', appSize],
  ['the library', librarySize],
])('%s is within its budget of bytes', async (_name, measure) => {
  const { met, text } = await measure();
  expect(met, text).toBe(true);
});
