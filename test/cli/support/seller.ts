import { loadProject } from '../../../src/settings/project.js';
import { tempDir } from '../../support/temp-dir.js';

/** A seller's folder, with nothing in it but the settings and the given files. */
export const sellerDir = (settings = {}, files = {}) =>
  tempDir({ 'checkout.config.json': JSON.stringify({ appId: '3201901000000', ...settings }), ...files });

export const sellerProject = (settings = {}, env = {}, files = {}) =>
  loadProject({ cwd: sellerDir(settings, files), env });
