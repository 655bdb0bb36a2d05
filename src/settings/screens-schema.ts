import * as v from 'valibot';
import { colour, described, flag, itemIds, mapOf, matching, section, text, wholeNumber } from './fields.js';
import { byLanguage, localizedText } from './languages.js';
import { image, page, publicPath } from './paths.js';

/** How a product or a dynamic title is shown, apart from its title. */
export const presentationEntries = {
  description: described('A line or two about it.', v.optional(localizedText)),
  image: described('A picture in public/, or an http(s) address.', v.optional(image)),
  hidden: described('true keeps it off the screens. Its owners keep what it gives.', v.optional(flag)),
  open: described('Where its owner can go: a page in public/, or an https address.', v.optional(page)),
  openLabel: described('The words on the Open button.', v.optional(localizedText)),
};

const rail = section({
  title: localizedText,
  products: itemIds,
});

const form = v.optional(text());
const plural = section({
  single: described('For exactly 1, where "one" serves other numbers too.', form),
  zero: form,
  one: form,
  two: form,
  few: form,
  many: form,
  other: text(),
});
const phrase = v.union([text(), plural], 'text, or its plural forms, such as { "one": "…", "other": "…" }');

const words = byLanguage(
  mapOf(text("a phrase's key"), phrase, 'an object of phrases by key'),
  'an object of phrases by language, such as { "de": { "buy": "Kaufen für {price}" } }',
);

const balances = mapOf(
  text('the name of a balance'),
  section({ label: localizedText }),
  'an object of balances by name, such as { "coins": { "label": "Gold coins" } }',
);

const theme = section({
  background: described('The colour behind everything. It may be light.', v.optional(colour)),
  surface: described('The colour of cards and panels.', v.optional(colour)),
  text: described('The colour of text.', v.optional(colour)),
  font: described(
    'A CSS font-family that the TV or your page has.',
    v.optional(matching(/^[^;{}<>]+$/, 'a CSS font-family, such as "Inter, sans-serif"')),
  ),
  radius: described(
    'How round the corners are: 0 to 48 pixels of a 1920×1080 screen.',
    v.optional(wholeNumber(0)),
  ),
});

/** The settings that say how the screens look and what they say. */
export const screenEntries = {
  name: described("The name in the header and on the TV's home screen.", v.optional(localizedText, 'Store')),
  logo: described('A picture in public/, shown beside the name.', v.optional(publicPath('logo.svg'))),
  wordmark: described('true if the logo spells the name, and so stands alone.', v.optional(flag)),
  accent: described('The colour of buttons and highlights.', v.optional(colour, '#ffb547')),
  theme: described('Your own colours, font and corners.', v.optional(theme)),
  terms: described('The address of your terms, or their text.', v.optional(localizedText)),
  privacy: described('The address of your privacy policy, or its text.', v.optional(localizedText)),
  support: described('How to reach you: a web or e-mail address, or any text.', v.optional(localizedText)),
  rails: described(
    'Your own rows of products, in order. Other products follow, grouped by type.',
    v.optional(v.array(rail, 'a list of rails, such as [{ "title": "New", "products": ["film_1"] }]')),
  ),
  balances: described('What each balance is called on screen.', v.optional(balances)),
  words: described("Replaces the screens' phrases, or adds a language.", v.optional(words)),
};
