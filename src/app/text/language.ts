export { LANGUAGES } from '../../ui/text/language.js';
export { languageScript } from '../files.js';
