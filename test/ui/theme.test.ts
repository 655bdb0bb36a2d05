import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contrast, parseColour } from '../../src/ui/colour.js';
import { contrastWarnings, themeMistake, themeProperties } from '../../src/ui/theme.js';

const colours = fc
  .integer({ min: 0, max: 0xffffff })
  .map((value) => `#${value.toString(16).padStart(6, '0')}`);
const read = (colour) => (colour.startsWith('#') ? parseColour(colour) : colour.match(/\d+/g).map(Number));

test("contrast is WCAG's", () => {
  expect(contrast(read('#000'), read('#fff'))).toBeCloseTo(21);
  expect(contrast(read('#767676'), read('#fff'))).toBeCloseTo(4.54);
});

test('unless a warning says otherwise, every shade of text can be read, whatever the background and accent', () => {
  fc.assert(
    fc.property(colours, colours, (background, accent) => {
      fc.pre(contrastWarnings({ theme: { background } }).length === 0);
      const properties = themeProperties({ accent, theme: { background } });
      const ratio = (front, back) => contrast(read(properties[front]), read(properties[back]));
      for (const front of ['--text', '--soft', '--muted', '--caution', '--good', '--bad', '--accent-text']) {
        for (const back of ['--ground', '--surface'])
          expect(ratio(front, back), `${front} on ${back}`).toBeGreaterThanOrEqual(4.5);
      }
      expect(ratio('--on-accent', '--accent')).toBeGreaterThanOrEqual(4.5);
    }),
    { numRuns: 500, seed: 1 },
  );
});

test.each([
  [{}, []],
  [{ accent: '#e50914', theme: { background: '#fff' } }, []],
  [{ accent: '#111' }, [/^"accent" \(#111111\).*"theme\.background" \(#090b12\): 1 to 1/]],
  [{ theme: { surface: '#fff' } }, [/^"theme\.text" \(#f5f6fa\).*"theme\.surface" \(#ffffff\)/]],
  [
    { theme: { background: '#fff', text: '#aaa' } },
    [/"theme\.text".*"theme\.background"/, /"theme\.surface"/],
  ],
])('%j is warned of as %s', (look, warnings) => {
  expect(contrastWarnings(look)).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
});

test.each([
  ['dark', 'theme must be {'],
  [{ colour: '#fff' }, 'no "colour"'],
  [{ text: 'white' }, 'theme.text must be'],
  [{ font: 'Inter; color: red' }, 'theme.font must be'],
  [{ font: ' , ' }, 'theme.font must be'],
  [{ radius: '4px' }, 'theme.radius must be'],
  [{ radius: Number.NaN }, 'theme.radius must be'],
])('the theme %j is refused by name', (theme, mistake) => {
  expect(themeMistake(theme)).toContain(mistake);
});

test("a font's name is quoted, and a generic family is not", () => {
  expect(themeProperties({ theme: { font: "Source Sans 3, 'Inter', sans-serif" } })['--font']).toBe(
    '"Source Sans 3","Inter",sans-serif',
  );
});
