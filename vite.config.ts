import { readFileSync } from 'node:fs';
import { minify } from 'terser';
import { defineConfig, type Plugin, transformWithEsbuild } from 'vite';
import { languageScript } from './src/app/files.js';
import { withoutBigintTest } from './src/tooling/bigint.js';
import { LANGUAGES } from './src/ui/text/language.js';

interface Bundle {
  entry: string;
  /** Where a script's exports go. */
  global?: string;
  /** For sellers' bundlers. The others are classic scripts: module scripts do not load from file:// on a TV. */
  module?: boolean;
  /** Each language is a file of its own, so that a TV parses only what it needs. */
  language?: { file(tag: string): string; wrap?(code: string): string };
}

/** Chosen by `--mode`. */
const BUNDLES: Record<string, Bundle> = {
  app: {
    entry: 'src/app/main.tsx',
    language: { file: languageScript, wrap: (code) => `${code}self.CHECKOUT_LANGUAGE=language;` },
  },
  sandbox: { entry: 'src/sandbox/browser.ts' },
  preview: { entry: 'src/sandbox/preview.ts' },
  'tizen-checkout': { entry: 'src/index.ts', global: 'TizenCheckout' },
  'tizen-checkout-ui': {
    entry: 'src/ui/script-tag.ts',
    global: 'TizenCheckoutUI',
    language: {
      file: (tag) => `tizen-checkout-ui.${tag}.js`,
      wrap: (code) => `${code}TizenCheckoutUI.languages.push(language.default);`,
    },
  },
  'ui-module': { entry: 'src/ui/index.ts', module: true, language: { file: (tag) => `ui-module.${tag}.js` } },
};

/** Tizen 4.0, on the TVs of 2018. */
const OLDEST_ENGINE = 'chrome56';

/** Vite leaves the helpers for old syntax outside the IIFE, where two bundles would overwrite each other's. */
const enclose = (code: string): string => `(function(){${code}}).call(self);`;

function finishScripts({ module }: Bundle): Plugin {
  return {
    name: 'finish-scripts',
    async generateBundle(_options, bundle): Promise<void> {
      for (const file of Object.values(bundle)) {
        if (file.type !== 'chunk') continue;
        const { code } = await minify(module ? file.code : enclose(file.code), {
          ecma: 2017,
          module,
          format: { ascii_only: true },
        });
        // Chromium 64's optimiser crashes on a test that Preact runs for every child that it draws.
        file.code = `${withoutBigintTest(code ?? '')}\n`;
      }
    },
  };
}

function translations({ file, wrap }: NonNullable<Bundle['language']>): Plugin {
  return {
    name: 'translations',
    async generateBundle(): Promise<void> {
      for (const tag of LANGUAGES) {
        const source = readFileSync(new URL(`src/ui/text/languages/${tag}.ts`, import.meta.url), 'utf8');
        const { code } = await transformWithEsbuild(source, `${tag}.ts`, {
          ...(wrap && { format: 'iife', globalName: 'language' }),
          target: OLDEST_ENGINE,
          // The store's page is UTF-8. A seller's may not say so.
          charset: file === languageScript ? 'utf8' : 'ascii',
          minify: true,
        });
        this.emitFile({ type: 'asset', fileName: file(tag), source: wrap ? enclose(wrap(code)) : code });
      }
    },
  };
}

/** The module shares the library's error class, so that a seller's `instanceof` holds for the screens' errors. */
const sharedErrorClass: Plugin = {
  name: 'shared-error-class',
  enforce: 'pre',
  resolveId: (id) =>
    id.endsWith('/base/error.js') ? { id: '../base/error.js', external: 'relative' } : null,
};

export default defineConfig(({ mode }) => {
  const bundle = BUNDLES[mode];
  if (!bundle) throw new Error(`--mode must be one of: ${Object.keys(BUNDLES).join(', ')}.`);
  return {
    base: './',
    // The bundles are the same for every seller; settings and public/ join them in src/tooling/store.
    publicDir: false,
    envDir: false,
    // Chromium 56 lacks only odd escapes in tagged templates, for which esbuild would rewrite every template.
    esbuild: { supported: { 'template-literal': true } },
    plugins: [
      finishScripts(bundle),
      bundle.language && translations(bundle.language),
      bundle.module && sharedErrorClass,
    ],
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
        input: bundle.entry,
        preserveEntrySignatures: 'strict',
        output: {
          format: bundle.module ? 'es' : 'iife',
          // `extend` puts the exports on `this`, so they outlive the enclosing function.
          name: bundle.global,
          extend: true,
          entryFileNames: `${mode}.js`,
          assetFileNames: `${mode}[extname]`,
        },
      },
    },
  };
});
