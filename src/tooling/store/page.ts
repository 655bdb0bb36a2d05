import { themeProperties } from '../../ui/theme.js';
import { CommandError } from '../error.js';
import type { StorePlan } from './plan.js';

const SCRIPTS_MARK = '<!-- scripts -->';
const LOADING_MARK = '<!-- loading screen -->';
/** The TV's runtime resolves this address to Samsung's product API. */
const WEBAPIS = '$WEBAPIS/webapis/webapis.js';

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Pure ASCII, whatever charset a TV assumes. U+2028 would end a string on Chromium before 66. */
export function scriptLiteral(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function settingsScript({ app, catalog }: StorePlan): string {
  const settings = `window.CHECKOUT_SETTINGS = ${scriptLiteral(app)};\n`;
  return catalog ? `${settings}window.CHECKOUT_SANDBOX_CATALOG = ${scriptLiteral(catalog)};\n` : settings;
}

/**
 * The first rail of `StoreOutline`, which shows before any script has run. It has no text: the language is not yet
 * known, and a first layout of text would hold up the first request.
 */
function loadingScreen(title: string): string {
  return `<main class="screen outline" tabindex="-1" autofocus aria-label="${escapeHtml(title)}" aria-busy="true">
        <div class="rails" aria-hidden="true"><h2></h2><span class="tile-frame"></span></div>
      </main>`;
}

/** Gives the loading screen the seller's colours. A content policy would block them in the page itself. */
export function themeStyles({ app }: StorePlan): string {
  const properties = Object.entries(themeProperties(app)).map(([name, value]) => `${name}:${value}`);
  return `:root .stage{${properties.join(';')}}\n`;
}

export function indexPage(template: string, { app, title, accountScript }: StorePlan): string {
  if (!template.includes(SCRIPTS_MARK)) {
    throw new CommandError(`index.html has lost its ${SCRIPTS_MARK} comment, where the scripts go.`);
  }
  const tags = [
    !app.demo && WEBAPIS,
    'settings.js',
    accountScript,
    app.demo && 'sandbox.js',
    'app.js',
  ].flatMap((source) => (source ? `<script src="${source}"></script>` : []));
  // Only a desktop browser has a tab to show it in.
  const icon = app.demo ? '<link rel="icon" href="icon.png" />' : '';
  // Functions, because `$` has a meaning in a replacement string.
  return template
    .replace(LOADING_MARK, () => loadingScreen(title))
    .replace(SCRIPTS_MARK, () => tags.join('\n    '))
    .replace(/<title>.*?<\/title>/s, () => `<title>${escapeHtml(title)}</title>${icon}`);
}
