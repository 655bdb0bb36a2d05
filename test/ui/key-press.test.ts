import { expect, test } from 'vitest';
import { createKeyPress } from '../../src/ui/remote/key-press.js';

/** Counts the presses in a script: d keydown, r marked repeat, u keyup, ? keys lost, . two seconds. */
function presses(script: string) {
  const key = createKeyPress();
  let timeStamp = 0;
  return [...script].filter((step) => {
    timeStamp += step === '.' ? 2000 : 30;
    if (step === '?') key.loseTrack();
    if (step === 'u') return key.up();
    return 'dr'.includes(step) && key.down({ repeat: step === 'r', timeStamp });
  }).length;
}

test.each([
  ['quick separate presses', 'dududu', 3],
  ['a held key', 'drrru', 1],
  ['a held key with unmarked repeats', 'ddddu', 1],
  ['a held key whose repeats stall', 'dd.dddu', 1],
  ['a key held since before launch', 'rrru', 0],
  ['presses after a keyup that the sheet swallowed', 'd?dudu', 3],
  ['a key held from the sheet into the app', 'du?ddddu', 1],
  ['a press long after a keyup was lost', 'd.du', 2],
])('%s', (_, script, count) => {
  expect(presses(script)).toBe(count);
});
