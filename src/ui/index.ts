export { createScreens } from './guest/create-screens.js';
export type { PlanComparison } from './text/compare-plans.js';
export type { Language, LanguageOnDemand, Phrase, PluralForm } from './text/language.js';
export type {
  PaywallRequest,
  PaywallResult,
  RailSettings,
  ScreenEvent,
  ScreenName,
  Screens,
  ScreensOptions,
  SignInResult,
  Theme,
  WordingOptions,
} from './types.js';
export { createWording, type Wording } from './wording.js';
