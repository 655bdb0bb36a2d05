import { loadProject } from '../../../src/settings/project.js';
import { projectDir } from '../../support/demo.js';

/** A seller's folder, with nothing in it but the settings, their pictures and the given files. */
export const sellerDir = (settings = {}, files = {}) =>
  projectDir({ appId: '3201901000000', ...settings }, files);

export const sellerProject = (settings = {}, env = {}, files = {}) =>
  loadProject({ cwd: sellerDir(settings, files), env });
