import type { Project } from '../../settings/project.js';
import type { Settings } from '../../settings/schema.js';
import { settingsWarnings } from '../../settings/warnings.js';
import { fileWarnings } from './file-warnings.js';
import { listedCatalog, unlistedProducts } from './made-up-catalog.js';

function unlistedWarnings(settings: Settings): string[] {
  const ids = settings.sandbox ? unlistedProducts(settings).map(([id]) => `"${id}"`) : [];
  if (ids.length === 0) return [];
  return [
    `"sandboxCatalog" lacks ${ids.join(', ')}. The preview guesses a type and a price, but a built demo sells only what is listed.`,
  ];
}

/**
 * What is doubtful in a project, though it builds, as whole sentences. It needs no key.
 * With `ownApp` the seller's app is packed in place of the ready-made store, so public/ is not looked at.
 */
export async function projectWarnings(project: Project, { ownApp = false } = {}): Promise<string[]> {
  const { settings } = project;
  return [
    ...settingsWarnings(settings, listedCatalog(settings)),
    ...(ownApp ? [] : [...unlistedWarnings(settings), ...(await fileWarnings(project))]),
  ];
}

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.warn(`Warning: ${warning}`);
}
