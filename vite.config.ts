import { readFileSync } from 'node:fs';
import { minify } from 'terser';
import { defineConfig, type Plugin, transformWithEsbuild } from 'vite';
import { LANGUAGES, languageScript } from './src/app/text/language.js';

/** Each bundle is one classic script, chosen by `--mode`: module scripts do not load from file:// on a TV. */
const ENTRIES: Record<string, string> = {
  app: 'src/app/main.tsx',
  sandbox: 'src/sandbox/browser.ts',
  preview: 'src/sandbox/preview.ts',
  'tizen-checkout': 'src/index.ts',
};

/** Tizen 4.0, on the TVs of 2018. */
const OLDEST_ENGINE = 'chrome56';

async function finishScript(code: string): Promise<string> {
  // Vite leaves the helpers for old syntax outside the IIFE, where two bundles would overwrite each other's.
  const enclosed = `(function(){${code}}).call(self);`;
  const small = await minify(enclosed, { ecma: 2017 });
  // Chromium 64's optimiser crashes on `typeof x == "bigint"`, which Preact runs for every child that it draws.
  return `${small.code?.replace(/"bigint"(?=[!=]=)|(?<=[!=]=)"bigint"/g, 'String($&)')}\n`;
}

const finishScripts: Plugin = {
  name: 'finish-scripts',
  async generateBundle(_options, bundle): Promise<void> {
    for (const file of Object.values(bundle)) {
      if (file.type === 'chunk') file.code = await finishScript(file.code);
    }
  },
};

/** A script for each language, so that a TV parses only its own. */
const translations: Plugin = {
  name: 'translations',
  async generateBundle(): Promise<void> {
    for (const tag of LANGUAGES) {
      const source = readFileSync(new URL(`src/app/text/languages/${tag}.ts`, import.meta.url), 'utf8');
      const { code } = await transformWithEsbuild(source, `${tag}.ts`, {
        format: 'iife',
        globalName: 'CHECKOUT_LANGUAGE',
        target: OLDEST_ENGINE,
        charset: 'utf8',
        minify: true,
      });
      this.emitFile({ type: 'asset', fileName: languageScript(tag), source: code });
    }
  },
};

export default defineConfig(({ mode }) => {
  const entry = ENTRIES[mode];
  if (!entry) throw new Error(`--mode must be one of: ${Object.keys(ENTRIES).join(', ')}.`);
  return {
    base: './',
    // The bundles are the same for every seller; settings and public/ join them in src/cli/store.
    publicDir: false,
    envDir: false,
    // Chromium 56 lacks only odd escapes in tagged templates, for which esbuild would rewrite every template.
    esbuild: { supported: { 'template-literal': true } },
    plugins: [finishScripts, mode === 'app' && translations],
    build: {
      outDir: 'lib/web',
      emptyOutDir: false,
      target: OLDEST_ENGINE,
      cssTarget: OLDEST_ENGINE,
      minify: false,
      cssMinify: true,
      cssCodeSplit: false,
      modulePreload: false,
      assetsInlineLimit: () => true,
      reportCompressedSize: false,
      rollupOptions: {
        input: entry,
        preserveEntrySignatures: 'strict',
        output: {
          format: 'iife',
          // Only the library has exports. `extend` puts them on `this`, so they outlive the enclosing function.
          name: 'TizenCheckout',
          extend: true,
          entryFileNames: `${mode}.js`,
          assetFileNames: `${mode}[extname]`,
        },
      },
    },
  };
});
