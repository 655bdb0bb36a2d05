import { beforeAll, expect, test } from 'vitest';
import { loadProject } from '../../../src/settings/project.js';
import { buildStoreFiles, readBundle } from '../../../src/tooling/store/files.js';
import { planStore } from '../../../src/tooling/store/plan.js';
import { buildBundles } from '../../support/build-store.js';
import { projectDir } from '../../support/demo.js';
import { checkCss } from './check-css.js';
import { checkScript } from './check-script.js';

const CRYPTO_JS = { globalThis: 'crypto-js looks for it only after `typeof`.' };
const LIBRARY = {
  ...CRYPTO_JS,
  '.commit()': "The library's own method, not the one of IndexedDB.",
  AbortController: 'Used only where it is defined.',
};
const SCREENS = { 'Intl.PluralRules': 'Used only where it is defined.' };
const STYLES = { '@media (prefers-reduced-motion)': 'Without it, things move.' };

/** Uses that do no harm on Chromium 56, each with the reason. */
const ALLOWED: Record<string, Record<string, string>> = {
  'app.js': { ...LIBRARY, ...SCREENS },
  'tizen-checkout.js': LIBRARY,
  'tizen-checkout-ui.js': { ...SCREENS, ...STYLES },
  'app.css': { ...STYLES, 'font-display': 'The font is in the package, so there is little to wait for.' },
  'sandbox.js': {
    ...CRYPTO_JS,
    'document.fullscreenElement': 'Without it, nothing is taken to be full screen.',
    'document.adoptedStyleSheets': 'Used only where it is defined.',
    'document.exitFullscreen': 'Called only where there is a fullscreenElement.',
    'Intl.DisplayNames': 'Used only where it is defined.',
    '.take()': "The sandbox's own method, not the one of iterators.",
    'font-family: ui-monospace': 'The next font in the list is used.',
    'justify-content: space-between': "MDN's version is for grids. Flex boxes have always had it.",
  },
};

beforeAll(() => buildBundles('app', 'sandbox', 'tizen-checkout', 'tizen-checkout-ui'));

test('all that goes to a TV keeps to Chromium 56, but for the allowed uses', async () => {
  const cwd = projectDir();
  const files = [...(await buildStoreFiles(planStore(loadProject({ cwd, env: {} }))))].filter(([name]) =>
    /\.(js|css)$/.test(name),
  );
  expect(files.map(([name]) => name)).toEqual(
    expect.arrayContaining(['app.js', 'app.css', 'sandbox.js', 'settings.js', 'language-ar.js']),
  );
  for (const name of ['tizen-checkout.js', 'tizen-checkout-ui.js', 'tizen-checkout-ui.ar.js']) {
    files.push([name, readBundle(name)]);
  }
  for (const [name, content] of files) {
    const faults = (name.endsWith('.css') ? checkCss : checkScript)(String(content));
    expect
      .soft(
        faults.filter((fault) => !ALLOWED[name]?.[fault]),
        name,
      )
      .toEqual([]);
  }
});

test.each(['app.js', 'tizen-checkout.js', 'tizen-checkout-ui.js'])(
  "%s spreads objects without esbuild's slow helpers",
  (name) => {
    const code = String(readBundle(name));
    expect([code.includes('Object.assign('), code.includes('getOwnPropertyDescriptors')]).toEqual([
      true,
      false,
    ]);
  },
);

test.each([
  'a?.b',
  'a ?? b',
  'x = { ...a }',
  'try {} catch {}',
  'f(a,)',
  'class A { b = 1 }',
  '/(?<=a)b/',
  'new RegExp("\\\\p{Emoji}", "u")',
  'import("a")',
])('the syntax %s is caught', (code) => {
  expect(checkScript(code)).toEqual([expect.stringMatching(/^syntax: /)]);
});

test.each([
  ['queueMicrotask(f)', 'queueMicrotask'],
  ['window.structuredClone(a)', 'structuredClone'],
  ['new ResizeObserver(f)', 'ResizeObserver'],
  ['Object.fromEntries(a)', 'Object.fromEntries'],
  ['new Intl.PluralRules("ar")', 'Intl.PluralRules'],
  ['crypto.randomUUID()', 'crypto.randomUUID'],
  ['typeof a == "bigint"', 'typeof bigint'],
  ['p.finally(f)', '.finally()'],
  ['[a].flatMap(f)', '.flatMap()'],
  ['f(a => a.padStart(2))', '.padStart()'],
  ['a.b.formatToParts(1)', '.formatToParts()'],
  ['a.b.replaceChildren()', '.replaceChildren()'],
  ['a.style.aspectRatio = 1', 'aspect-ratio'],
  ['a = ".b { inset: 0 }"', 'inset'],
])('the API in %s is caught', (code, fault) => {
  expect(checkScript(code)).toEqual([fault]);
});

test.each([
  ['a { gap: 1px }', 'gap'],
  ['a { aspect-ratio: 1 }', 'aspect-ratio'],
  ['a { margin-inline-start: 0 }', 'margin-inline-start'],
  ['a { display: grid }', 'display: grid'],
  ['a { width: max(1px, 2%) }', 'max()'],
  ['a { height: 1dvh }', 'unit dvh'],
  ['a { --b: #0008 }', 'hex colour with alpha'],
  ['a { color: rgb(0 0 0 / 50%) }', 'rgb() without commas'],
  ['a:focus-visible { top: 0 }', ':focus-visible'],
  ['@layer a;', '@layer'],
])('the CSS in %s is caught', (css, fault) => {
  expect(checkCss(css)).toEqual([fault]);
});

test('what Chromium 56 has is let through', () => {
  expect(
    checkScript('async function f(globalThis) { await Object.entries(globalThis).includes(2 ** 3) }'),
  ).toEqual([]);
  expect(checkCss('a:focus { display: flex; -webkit-margin-end: calc(1px + var(--a)) }')).toEqual([]);
});
