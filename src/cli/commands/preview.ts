import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import open from 'open';
import { loadProject, type Project, SETTINGS_FILE } from '../../settings/project.js';
import { listen, parsePort } from '../listen.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { previewApp } from '../preview-app.js';

/** Fixed, because the browser keeps the sandbox's state by address. */
const DEFAULT_PORT = '5173';

export const help = `Usage: tizen-checkout preview [--server] [--port N] [--no-open]

Serves the store on 127.0.0.1 beside the sandbox's controls. It never contacts Samsung, whatever the settings.
In a folder with no settings it shows the demo store.

  --server    Put the seller's server between the store and the sandbox
  --port N    The port (default: ${DEFAULT_PORT}; 0 takes any free one)
  --no-open   Do not open a browser`;

function hasDesktop({ CI, BROWSER, DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME }: NodeJS.ProcessEnv): boolean {
  if (CI || BROWSER === 'none') return false;
  return process.platform !== 'linux' || Boolean(BROWSER || DISPLAY || WAYLAND_DISPLAY || WSL_DISTRO_NAME);
}

const loadOwnOrDemo = (): Project => loadProject({ fallback: join(PACKAGE_ROOT, SETTINGS_FILE) });

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: 'string', default: DEFAULT_PORT },
      'no-open': { type: 'boolean' },
      server: { type: 'boolean', default: false },
    },
  });
  const port = parsePort(values.port);
  const url = await listen(await previewApp(loadOwnOrDemo, values.server), port);
  console.log(
    `The store is running on the sandbox${values.server ? ', through its server,' : ''} at ${url}\nArrows move, Enter is OK, Escape is Back. Ctrl+C stops it.`,
  );
  if (!existsSync(loadOwnOrDemo().file)) {
    console.log(
      `There is no ${SETTINGS_FILE} here, so this is the demo. \`npx tizen-checkout init\` starts your own.`,
    );
  }
  if (values['no-open'] || !hasDesktop(process.env)) return;
  const advise = (): void => console.log('No browser could be opened. Open that address in one.');
  await open(url).then((browser) => browser.on('error', advise), advise);
}
