import { type Finding, warn } from './finding.js';

function checkOrigin(origin: string): Finding[] {
  if (/\/\/(localhost|127\.[\d.]+|\[::1\])(:|$)/.test(origin)) {
    return [warn(`${origin} is this computer's name for itself, which a TV cannot reach.`)];
  }
  return origin.startsWith('http:') ? [warn(`${origin} is not encrypted. Use https in a release.`)] : [];
}

export const checkOrigins = (origins: string[]): Finding[] => origins.flatMap(checkOrigin);
