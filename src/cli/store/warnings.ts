import type { Project } from '../../settings/project.js';
import { settingsWarnings } from '../../settings/warnings.js';
import { fileWarnings } from './file-warnings.js';
import { listedCatalog } from './made-up-catalog.js';

/**
 * What is doubtful in a project, though it builds, as whole sentences. It needs no key.
 * With `ownApp` the seller's app is packed in place of the ready-made store, so public/ is not looked at.
 */
export async function projectWarnings(project: Project, { ownApp = false } = {}): Promise<string[]> {
  const { settings } = project;
  return [
    ...settingsWarnings(settings, listedCatalog(settings)),
    ...(ownApp ? [] : await fileWarnings(project)),
  ];
}

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.warn(`Warning: ${warning}`);
}
