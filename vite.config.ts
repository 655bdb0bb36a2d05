import { defineConfig } from 'vite';

/** Each bundle is one classic script, chosen by `--mode`: module scripts do not load from file:// on a TV. */
const ENTRIES: Record<string, string> = {
  app: 'src/app/main.tsx',
  sandbox: 'src/sandbox/browser.ts',
  preview: 'src/sandbox/preview.ts',
};

/** Tizen 4.0, on the TVs of 2018. */
const OLDEST_ENGINE = 'chrome56';

export default defineConfig(({ mode }) => {
  const entry = ENTRIES[mode];
  if (!entry) throw new Error(`--mode must be one of: ${Object.keys(ENTRIES).join(', ')}.`);
  return {
    base: './',
    // The bundles are the same for every seller; settings and public/ join them in src/cli/store.
    publicDir: false,
    envDir: false,
    build: {
      outDir: 'lib/web',
      emptyOutDir: false,
      target: OLDEST_ENGINE,
      cssTarget: OLDEST_ENGINE,
      cssCodeSplit: false,
      modulePreload: false,
      assetsInlineLimit: () => true,
      reportCompressedSize: false,
      // crypto-js asks for Node's crypto inside a try, for random numbers that an HMAC never needs.
      commonjsOptions: { ignore: ['crypto'] },
      rollupOptions: {
        input: entry,
        output: { format: 'iife', entryFileNames: `${mode}.js`, assetFileNames: `${mode}[extname]` },
      },
    },
  };
});
