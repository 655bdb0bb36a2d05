import type { BuildOptions, Plugin, PluginOption } from 'vite';
import { OLDEST_ENGINE, withoutBigintTest } from '../tooling/old-engines.js';
import { holdsScreens, STYLE_SHEET } from '../tooling/screens-styles.js';
import { readBundle } from '../tooling/store/files.js';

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

/** plugin-legacy offers modules first, and classic scripts to old engines. A TV of any age can run only the latter. */
function withLegacyTagsOnly(html: string): string {
  return html
    .replace(/<script (?:async )?type="module".*?<\/script>\s*/gs, '')
    .replace(/<script (?:nomodule )?crossorigin(?= id="vite-legacy)/g, '<script');
}

/**
 * Vite puts its helpers for old syntax before the bundle's function, where they become globals with names
 * such as `$`. Moved inside it, they leave the rest where the source map expects it.
 */
function encloseHelpers(code: string): string {
  return code.replace(/^(var .*?)([(!]function\([^()]*\)\s*\{\s*"use strict";)/s, '$2$1');
}

async function hasLegacyPlugin(option: PluginOption): Promise<boolean> {
  const plugin = await option;
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(hasLegacyPlugin))).includes(true);
  return Boolean(plugin && plugin.name === 'vite:legacy-post-process');
}

/** One classic script, in the oldest TV's syntax. */
function classicBuild(build: BuildOptions | undefined, isRolldown: boolean): BuildOptions {
  return {
    // A seller who supports only newer TVs may set their own.
    target: build?.target === undefined ? OLDEST_ENGINE : undefined,
    cssCodeSplit: false,
    rollupOptions: {
      output: {
        format: 'iife',
        // Rolldown, from Vite 8 on, does this by itself, and warns of the option.
        ...(!isRolldown && { inlineDynamicImports: true }),
        entryFileNames: [build?.rollupOptions?.output].flat()[0]?.entryFileNames ?? SCRIPT_NAME,
      },
    },
  };
}

export function buildForTv(): Plugin {
  /** plugin-legacy then decides the syntax and the format. */
  let isLegacy = false;
  let hasScreens = false;
  return {
    name: 'tizen-checkout:build',
    apply: (config, { command, isSsrBuild }) => command === 'build' && !isSsrBuild && !config.build?.lib,
    async config({ build, plugins }) {
      isLegacy = await hasLegacyPlugin(plugins);
      // Before Vite 7 this hook has no `this`.
      const isRolldown = 'rolldownVersion' in (this?.meta ?? {});
      const format = isLegacy ? {} : classicBuild(build, isRolldown);
      // That warning is about download time, and advises splitting a script that must stay whole.
      const chunkSizeWarningLimit = build?.chunkSizeWarningLimit ?? Number.POSITIVE_INFINITY;
      return { base: './', build: { ...format, modulePreload: false, chunkSizeWarningLimit } };
    },
    renderChunk: {
      order: 'post',
      handler(code, { fileName }) {
        if (!isLegacy && fileName.includes('/')) this.warn(SCRIPT_IN_FOLDER);
        hasScreens ||= holdsScreens(code);
        return { code: withoutBigintTest(encloseHelpers(code)), map: null };
      },
    },
    generateBundle: {
      order: 'post',
      handler(_options, bundle) {
        if (hasScreens)
          this.emitFile({ type: 'asset', fileName: STYLE_SHEET, source: readBundle(STYLE_SHEET) });
        for (const [name, { type }] of Object.entries(bundle)) {
          if (isLegacy && type === 'chunk' && !name.includes('-legacy')) delete bundle[name];
        }
      },
    },
    transformIndexHtml: {
      order: 'post',
      handler: (html) => ({
        html: withClassicTags(isLegacy ? withLegacyTagsOnly(html) : html),
        tags: html.includes(WEBAPIS)
          ? []
          : [{ tag: 'script', attrs: { src: WEBAPIS }, injectTo: 'head-prepend' }],
      }),
    },
  };
}
