import type { Settings } from '../../settings/schema.js';
import { type Finding, warn } from '../finding.js';
import { projectWarnings } from '../store/warnings.js';
import type { Source } from '../wgt/source.js';

export async function checkSettings({ file, env, settings, appDir }: Source): Promise<Finding[]> {
  if (!settings) return [];
  const warnings = await projectWarnings({ file, env, settings }, { ownApp: appDir !== undefined });
  return warnings.map(warn);
}

export function checkOrigins(origins: string[], settings?: Settings): Finding[] {
  // The settings have a warning of their own for a server that is not encrypted.
  const server = settings?.serverUrl && new URL(settings.serverUrl).origin;
  return origins.flatMap((origin) => {
    if (/\/\/(localhost|127\.[\d.]+|\[::1\])(:|$)/.test(origin)) {
      return warn(`${origin} is this computer's name for itself, which a TV cannot reach.`);
    }
    const isPlain = origin.startsWith('http:') && origin !== server;
    return isPlain ? warn(`${origin} is not encrypted. Use https in a release.`) : [];
  });
}
