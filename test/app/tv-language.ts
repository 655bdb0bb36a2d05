import { vi } from 'vitest';

export const load = async (tag) => (await import(`../../src/app/text/languages/${tag}.ts`)).language;

/** The app's `t`, on a TV whose language has loaded. Modules that are imported afterwards share it. */
export async function translator(locale, tag = 'en') {
  vi.resetModules();
  vi.stubGlobal('navigator', { language: locale });
  vi.stubGlobal('window', { CHECKOUT_LANGUAGE: { language: await load(tag) } });
  vi.stubGlobal('document', {
    createElement: () => ({}),
    head: { appendChild: (script) => script.onload() },
  });
  const { loadLanguage, t } = await import('../../src/app/text/translate.js');
  await new Promise((ready) => loadLanguage(ready));
  return t;
}
