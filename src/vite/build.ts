import type { Plugin } from 'vite';
import { OLDEST_ENGINE, withoutBigintTest } from '../tooling/old-engines.js';

/** The TV's runtime resolves this address to Samsung's product API. */
const WEBAPIS = '$WEBAPIS/webapis/webapis.js';
/** Beside the page: once a classic script has run, Vite resolves its assets' addresses against the page. */
const SCRIPT_NAME = '[name]-[hash].js';
const SCRIPT_IN_FOLDER =
  'entryFileNames puts the script in a folder, so the addresses of assets that it works out after its start will be wrong. Remove the folder from that name.';

/** From file://, a TV loads neither a module script nor a local file that is marked `crossorigin`. */
function withClassicTags(html: string): string {
  return html
    .replace(/(<script (?:async )?)type="module" crossorigin(?= src=)/g, '$1defer')
    .replace(/(<link rel="stylesheet") crossorigin(?= href="\.)/g, '$1');
}

/**
 * Vite puts its helpers for old syntax before the bundle's function, where they become globals with names
 * such as `$`. Moved inside it, they leave the rest where the source map expects it.
 */
function encloseHelpers(code: string): string {
  return code.replace(/^(var .*?)([(!]function\([^()]*\)\s*\{\s*"use strict";)/s, '$2$1');
}

export function buildForTv(): Plugin {
  return {
    name: 'tizen-checkout:build',
    apply: (config, { command, isSsrBuild }) => command === 'build' && !isSsrBuild && !config.build?.lib,
    config: ({ build }) => ({
      base: './',
      build: {
        // A seller who supports only newer TVs may set their own.
        target: build?.target === undefined ? OLDEST_ENGINE : undefined,
        modulePreload: false,
        cssCodeSplit: false,
        rollupOptions: {
          output: {
            format: 'iife',
            inlineDynamicImports: true,
            entryFileNames: [build?.rollupOptions?.output].flat()[0]?.entryFileNames ?? SCRIPT_NAME,
          },
        },
      },
    }),
    renderChunk: {
      order: 'post',
      handler(code, { fileName }) {
        if (fileName.includes('/')) this.warn(SCRIPT_IN_FOLDER);
        return { code: withoutBigintTest(encloseHelpers(code)), map: null };
      },
    },
    transformIndexHtml: {
      order: 'post',
      handler: (html) => ({
        html: withClassicTags(html),
        tags: html.includes(WEBAPIS)
          ? []
          : [{ tag: 'script', attrs: { src: WEBAPIS }, injectTo: 'head-prepend' }],
      }),
    },
  };
}
