import { fileURLToPath } from 'node:url';
import * as esbuild from 'esbuild';
import { minify } from 'terser';
import { defineConfig, type Plugin } from 'vite';
import { languageScript } from './src/app/files.js';
import { OLDEST_ENGINE, withObjectAssign, withoutBigintTest } from './src/tooling/old-engines.js';
import { LANGUAGES } from './src/ui/text/language.js';

interface Bundle {
  entry: string;
  /** Where a script's exports go. */
  global?: string;
  /** For sellers' bundlers. The others are classic scripts: module scripts do not load from file:// on a TV. */
  module?: boolean;
  /** For a desktop browser, not a TV. */
  desktop?: boolean;
  /** Its fonts are files, because Tizen's content policy blocks `data:` addresses. */
  fontFiles?: boolean;
  /** The source of a style sheet that goes with it as a file. */
  styleSheet?: string;
  /** Each language is a file of its own, so that a TV parses only what it needs. */
  language?: { file(tag: string): string; wrap?(code: string): string };
}

/** Chosen by `--mode`. */
const BUNDLES: Record<string, Bundle> = {
  app: {
    entry: 'src/app/main.tsx',
    fontFiles: true,
    language: { file: languageScript, wrap: (code) => `${code}self.CHECKOUT_LANGUAGE=language;` },
  },
  sandbox: { entry: 'src/sandbox/browser.ts' },
  preview: { entry: 'src/sandbox/preview.ts' },
  console: { entry: 'src/console/main.tsx', desktop: true },
  'tizen-checkout': { entry: 'src/index.ts', global: 'TizenCheckout' },
  'tizen-checkout-ui': {
    entry: 'src/ui/script-tag.ts',
    global: 'TizenCheckoutUI',
    styleSheet: 'src/ui/guest/overlay.css',
    language: {
      file: (tag) => `tizen-checkout-ui.${tag}.js`,
      wrap: (code) => `${code}TizenCheckoutUI.languages.push(language.default);`,
    },
  },
  'ui-module': { entry: 'src/ui/index.ts', module: true, language: { file: (tag) => `ui-module.${tag}.js` } },
};

const ROOT = fileURLToPath(new URL('.', import.meta.url));

/** Vite leaves the helpers for old syntax outside the IIFE, where two bundles would overwrite each other's. */
const enclose = (code: string): string => `(function(){${code}}).call(self);`;

async function finishScript(source: string, { module, desktop }: Bundle): Promise<string> {
  // This drops the helpers that `withObjectAssign` leaves unused.
  const { code } = await esbuild.transform(withObjectAssign(source), {
    treeShaking: true,
    target: desktop ? 'es2022' : 'es2017',
  });
  // The module keeps its names: minified, and then sent through Babel's default preset, it drew nothing.
  if (module) return code;
  return `${(await minify(enclose(code), { ecma: 2017, format: { ascii_only: true } })).code}\n`;
}

function finishScripts(options: Bundle): Plugin {
  return {
    name: 'finish-scripts',
    async generateBundle(_options, bundle): Promise<void> {
      for (const file of Object.values(bundle)) {
        if (file.type !== 'chunk') continue;
        // Chromium 64's optimiser crashes on a test that Preact runs for every child that it draws.
        file.code = withoutBigintTest(await finishScript(file.code, options));
      }
    },
  };
}

/** Files that go with a bundle, each built alone from one of `entries`, which are by file name. */
function sideFiles(
  entries: Record<string, string>,
  options: esbuild.BuildOptions,
  finish = (text: string): string => text,
): Plugin {
  return {
    name: 'side-files',
    async buildStart(): Promise<void> {
      const builds = Object.entries(entries).map(async ([fileName, entry]) => {
        const { outputFiles, metafile } = await esbuild.build({
          ...options,
          absWorkingDir: ROOT,
          entryPoints: [entry],
          target: OLDEST_ENGINE,
          bundle: true,
          write: false,
          metafile: true,
        });
        for (const path of Object.keys(metafile.inputs)) this.addWatchFile(ROOT + path);
        this.emitFile({ type: 'asset', fileName, source: finish(outputFiles[0]?.text ?? '') });
      });
      await Promise.all(builds);
    },
  };
}

function translations({ file, wrap }: NonNullable<Bundle['language']>): Plugin {
  const entries = Object.fromEntries(LANGUAGES.map((tag) => [file(tag), `src/ui/text/languages/${tag}.ts`]));
  // The store's page is UTF-8. A seller's may not say so.
  const charset = file === languageScript ? 'utf8' : 'ascii';
  if (!wrap) return sideFiles(entries, { format: 'esm', charset });
  const script = { format: 'iife', globalName: 'language', minify: true } as const;
  return sideFiles(entries, { ...script, charset }, (code) => enclose(wrap(code)));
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
      bundle.styleSheet ? sideFiles({ [`${mode}.css`]: bundle.styleSheet }, { minify: true }) : undefined,
      bundle.module && sharedErrorClass,
    ],
    build: {
      outDir: 'lib/web',
      emptyOutDir: false,
      target: bundle.desktop ? 'es2022' : OLDEST_ENGINE,
      minify: false,
      cssMinify: true,
      cssCodeSplit: false,
      modulePreload: false,
      assetsInlineLimit: (path) => !(bundle.fontFiles && path.endsWith('.woff2')),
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
          assetFileNames: ({ names }) => (names[0]?.endsWith('.css') ? `${mode}.css` : '[name][extname]'),
        },
      },
    },
  };
});
