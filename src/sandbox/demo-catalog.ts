import { DAY_MINUTES } from './time.js';
import type { SandboxProduct } from './types.js';

function film(id: string, title: string, price: string, description: string): SandboxProduct {
  return { id, title, type: 'non-consumable', price, description };
}

function pass(id: string, title: string, price: string, days: number, description: string): SandboxProduct {
  return { id, title, type: 'limited-period', price, periodMinutes: days * DAY_MINUTES, description };
}

function pack(id: string, title: string, price: string, description: string): SandboxProduct {
  return { id, title, type: 'consumable', price, description };
}

/** Lumen, a streaming service that does not exist. */
export const DEMO_CATALOG: readonly SandboxProduct[] = [
  {
    id: 'premium_month',
    title: 'Lumen Premium',
    type: 'subscription',
    price: '9.99',
    cycle: { unit: 'month', every: 1, trialDays: 7 },
    group: 'premium',
    description: 'Every series and documentary in 4K HDR, with no adverts.',
  },
  {
    id: 'premium_year',
    title: 'Lumen Premium Annual',
    type: 'subscription',
    price: '99.99',
    cycle: { unit: 'month', every: 12 },
    group: 'premium',
    description: 'A whole year of Premium, for about the price of ten months.',
  },
  {
    id: 'sports_month',
    title: 'Lumen Sports',
    type: 'subscription',
    price: '14.99',
    cycle: { unit: 'month', every: 1 },
    group: 'sports',
    description: 'Live matches, full replays and the highlights of every round.',
  },
  {
    id: 'kids_month',
    title: 'Lumen Kids',
    type: 'subscription',
    price: '4.99',
    cycle: { unit: 'month', every: 1 },
    group: 'kids',
    description: 'Cartoons, songs and bedtime stories, in a space of their own.',
  },
  pass('pass_day', 'Day Pass', '1.99', 1, 'All of Lumen for 24 hours, with nothing to cancel.'),
  pass('pass_weekend', 'Weekend Pass', '3.99', 3, 'Three days to finish the series that you started.'),
  pass('pass_week', 'Week Pass', '5.99', 7, 'Seven days of everything, made for the holidays.'),
  film('film_aurora', 'The Last Aurora', '12.99', 'A polar scientist follows a signal into the long night.'),
  film('film_tides', 'What the Tides Keep', '9.99', 'Two sisters return to the island that they fled.'),
  film('film_orbit', 'Silent Orbit', '14.99', 'Ninety minutes of air, and one more pass over home.'),
  film('film_ember', 'Ember Road', '7.99', 'A night driver races a wildfire across the valley.'),
  film('film_canopy', 'Under the Canopy', '8.99', 'A year in the life of a single rainforest tree.'),
  film('film_neon', 'Neon Harbour', '11.99', 'A detective takes one last case in a city of rain.'),
  pack('coins_100', '100 Coins', '0.99', 'A handful of coins for Lumen games and extras.'),
  pack('coins_500', '500 Coins', '3.99', 'A stack of coins for a month of game nights.'),
  pack('coins_1200', '1,200 Coins', '8.99', 'A chest of coins, at the best price for each.'),
  pack('hints_10', '10 Hints', '1.49', 'A nudge for the hardest rounds of Lumen Quiz.'),
];
