/** Older and wider codes that TVs and sellers still use, each with the one that our files go by. */
const SAME_LANGUAGE = new Map([
  ['iw', 'he'],
  ['in', 'id'],
  ['no', 'nb'],
  ['tl', 'fil'],
  ['mo', 'ro'],
]);

/** What those who have no translation of their own read best. */
const SECOND_LANGUAGE = new Map([
  ['fo', 'da'],
  ['kl', 'da'],
  ['nn', 'nb'],
]);

const TRADITIONAL_CHINESE = ['tw', 'hk', 'mo'];
/** Spanish is Latin American, `es-419`, everywhere else. */
const EUROPEAN_SPANISH = ['es', 'ea', 'ic', 'gq', 'ph'];

interface Tag {
  language: string;
  script: string;
  region: string;
}

/** `pt` for `pt-BR`, and `he` for `iw`. */
export function baseOf(tag: string): string {
  const base = tag.toLowerCase().replace(/[-_].*/, '');
  return SAME_LANGUAGE.get(base) || base;
}

export function isRightToLeft(tag: string): boolean {
  return ['ar', 'fa', 'he', 'ur'].includes(baseOf(tag));
}

function parse(tag: string): Tag {
  const language = baseOf(tag);
  const rest = tag.toLowerCase().split(/[-_]/).slice(1);
  const region = rest.find((part) => /^([a-z]{2}|\d{3})$/.test(part)) || '';
  const usual = language !== 'zh' ? '' : TRADITIONAL_CHINESE.includes(region) ? 'hant' : 'hans';
  return { language, region, script: rest.find((part) => /^[a-z]{4}$/.test(part)) || usual };
}

function isLatinAmerican({ language, region }: Tag): boolean {
  return language === 'es' && !!region && !EUROPEAN_SPANISH.includes(region);
}

function regionDistance(wanted: Tag, offered: Tag): number {
  if (offered.region === wanted.region) return 0;
  if (isLatinAmerican(wanted) && offered.region === '419') return 1;
  if (!offered.region) return 2;
  const sameSide =
    isLatinAmerican(wanted) === isLatinAmerican(offered) &&
    (wanted.language !== 'pt' || (wanted.region === 'br') === (offered.region === 'br'));
  return sameSide ? 3 : 4;
}

/** Another region counts for least, then another script, then a second language. */
function distance(wanted: Tag, offered: Tag): number {
  if (offered.language === SECOND_LANGUAGE.get(wanted.language)) return 20 + regionDistance(wanted, offered);
  if (offered.language !== wanted.language) return Infinity;
  const otherScript = wanted.script && offered.script && wanted.script !== offered.script;
  return (otherScript ? 10 : 0) + regionDistance(wanted, offered);
}

/** The tags that serve a locale, best first. Those that serve it equally keep their order. */
export function tagsFor(locale: string, tags: string[]): string[] {
  const wanted = parse(locale);
  return (
    tags
      .map((tag, index) => ({ tag, index, distance: distance(wanted, parse(tag)) }))
      .filter((one) => one.distance < Infinity)
      // Before Chromium 70, a sort may reorder equals.
      .sort((a, b) => a.distance - b.distance || a.index - b.index)
      .map(({ tag }) => tag)
  );
}
