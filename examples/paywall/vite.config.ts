import { defineConfig, type Plugin } from 'vite';

/** A TV opens the app from file://, where module scripts do not load. */
const classicScript: Plugin = {
  name: 'classic-script',
  apply: 'build',
  transformIndexHtml: (html) => html.replace('type="module" crossorigin', 'defer'),
};

/** The TV's runtime resolves this address to Samsung's product API. */
const webapis: Plugin = {
  name: 'webapis',
  transformIndexHtml: () => [{ tag: 'script', attrs: { src: '$WEBAPIS/webapis/webapis.js' } }],
};

export default defineConfig(({ mode }) => ({
  base: './',
  plugins: [classicScript, mode !== 'demo' && webapis],
  build: {
    // Tizen 4.0, on the TVs of 2018.
    target: 'chrome56',
    modulePreload: false,
    rollupOptions: { output: { format: 'iife' } },
  },
}));
