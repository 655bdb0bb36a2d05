import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';
import type { Environment } from '../../settings/environment.js';
import { CommandError } from '../error.js';
import { type Tool, toolAt } from './run-tool.js';

const TOOLS = {
  sdb: { folder: 'tools', onWindows: 'sdb.exe' },
  tizen: { folder: 'tools/ide/bin', onWindows: 'tizen.bat' },
};

export type ToolName = keyof typeof TOOLS;

/** Where a program may be: on PATH, then in TIZEN_STUDIO or, without that, in Tizen Studio's usual folders. */
export function toolPlaces(name: ToolName, env: Environment, platform: string, home: string): string[] {
  const windows = platform === 'win32';
  const { join, delimiter } = windows ? win32 : posix;
  const file = windows ? TOOLS[name].onWindows : name;
  const parents = windows ? [`${env.SystemDrive ?? 'C:'}\\`, home] : [home, '/opt', '/Applications'];
  const studios = env.TIZEN_STUDIO ? [env.TIZEN_STUDIO] : parents.map((dir) => join(dir, 'tizen-studio'));
  // Windows spells it Path, and allows quotes around a folder.
  const searchPath = (env.PATH ?? env.Path ?? '')
    .split(delimiter)
    .map((dir) => dir.replace(/^"(.*)"$/, '$1'));
  const folders = [...searchPath.filter(Boolean), ...studios.map((dir) => join(dir, TOOLS[name].folder))];
  return folders.map((dir) => join(dir, file));
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function locateTool(name: ToolName, env: Environment): string {
  const path = toolPlaces(name, env, process.platform, homedir()).find(isProgram);
  if (path) return path;
  const studio = env.TIZEN_STUDIO ? `TIZEN_STUDIO (${env.TIZEN_STUDIO})` : "Tizen Studio's usual folders";
  throw new CommandError(
    `${name} is neither on PATH nor in ${studio}. Install Tizen Studio with its Web CLI, or set TIZEN_STUDIO to its folder.`,
  );
}

export function requireTool(name: ToolName, env: Environment): Tool {
  return toolAt(locateTool(name, env));
}
