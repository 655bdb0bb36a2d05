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

/** Under the home folder. Samsung's VS Code extension, which replaces Tizen Studio, keeps `sdb` here. */
const EXTENSION_TOOLS = '.tizen-extension-platform/server/sdktools/data/tools';

export type ToolName = keyof typeof TOOLS;

/** Where a program may be: on PATH, in TIZEN_STUDIO or else Tizen Studio's usual folders, then in the extension's. */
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
  if (name === 'sdb') folders.push(join(home, EXTENSION_TOOLS));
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

export function findTool(name: ToolName, env: Environment): string | undefined {
  return toolPlaces(name, env, process.platform, homedir()).find(isProgram);
}

export function locateTool(name: ToolName, env: Environment): string {
  const path = findTool(name, env);
  if (path) return path;
  const studio = env.TIZEN_STUDIO ? `TIZEN_STUDIO (${env.TIZEN_STUDIO})` : "Tizen Studio's usual folders";
  const advice =
    name === 'sdb'
      ? `, nor in ~/${EXTENSION_TOOLS}. Install Samsung's Tizen extension for VS Code, or put sdb on PATH.`
      : ". --profile needs Tizen Studio's Web CLI: set TIZEN_STUDIO to its folder, or sign from .p12 files instead.";
  throw new CommandError(`${name} is neither on PATH nor in ${studio}${advice}`);
}

export function optionalTool(name: ToolName, env: Environment): Tool | undefined {
  const path = findTool(name, env);
  return path ? toolAt(path) : undefined;
}

export function requireTool(name: ToolName, env: Environment): Tool {
  return toolAt(locateTool(name, env));
}
