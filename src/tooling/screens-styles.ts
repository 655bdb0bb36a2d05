/** The screens load this from beside the page, where a content policy blocks their own styles. */
export const STYLE_SHEET = 'tizen-checkout-ui.css';

/** Whether a script has the screens in it. It goes by the name of their element, which no minifier changes. */
export const holdsScreens = (code: string): boolean => code.includes('tizen-checkout-screens');
