import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import open from 'open';
import { SETTINGS_FILE } from '../../settings/project.js';
import { UsageError } from '../../tooling/error.js';
import { builtAppPreview } from '../../tooling/preview/built-app.js';
import { hasSettingsFile, loadOwnOrDemo, wantsServer } from '../../tooling/preview/project.js';
import { storePreview } from '../../tooling/preview/store.js';
import { projectWarnings } from '../../tooling/store/warnings.js';
import { listen, parsePort } from '../listen.js';
import { printWarnings } from '../print.js';

/** Fixed, because the browser keeps the sandbox's state by address. */
const DEFAULT_PORT = '5173';

export const help = `Usage: tizen-checkout preview [--app DIR [--script FILE]] [--server] [--port N] [--no-open]

Serves the store on 127.0.0.1 beside the sandbox's controls. It never contacts Samsung, whatever the settings.
In a folder with no settings it shows the demo store.

  --app DIR       Show your own built app in place of the store. It needs no sandbox code
  --script FILE   Run this before your app, to stand in for TV APIs that the sandbox lacks
  --server        Put the seller's server between the app and the sandbox
  --port N        The port (default: ${DEFAULT_PORT}; 0 takes any free one)
  --no-open       Do not open a browser`;

function hasDesktop({ CI, BROWSER, DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME }: NodeJS.ProcessEnv): boolean {
  if (CI || BROWSER === 'none') return false;
  return process.platform !== 'linux' || Boolean(BROWSER || DISPLAY || WAYLAND_DISPLAY || WSL_DISTRO_NAME);
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      app: { type: 'string' },
      script: { type: 'string' },
      port: { type: 'string', default: DEFAULT_PORT },
      'no-open': { type: 'boolean' },
      server: { type: 'boolean', default: false },
    },
  });
  const port = parsePort(values.port);
  if (values.app === '') throw new UsageError('--app needs the folder of your built app, such as dist.');
  if (values.script !== undefined && !(values.script && values.app)) {
    throw new UsageError('--script needs the path of a file, and goes with --app.');
  }
  const dir = values.app && resolve(values.app);
  const project = loadOwnOrDemo();
  const withServer = dir ? wantsServer(project, values.server) : values.server;
  const app = dir
    ? await builtAppPreview(dir, loadOwnOrDemo, withServer, values.script && resolve(values.script))
    : await storePreview(loadOwnOrDemo, withServer);
  const url = await listen(app, port);
  if (hasSettingsFile(project)) printWarnings(await projectWarnings(project, { ownApp: Boolean(dir) }));
  console.log(
    `${dir ? 'Your app' : 'The store'} is running on the sandbox${withServer ? ', through its server,' : ''} at ${url}\nArrows move, Enter is OK, Escape is Back. Ctrl+C stops it.`,
  );
  if (!hasSettingsFile(project)) {
    const shown = dir ? "the sandbox guesses a catalog from the app's products" : 'this is the demo';
    console.log(
      `There is no ${SETTINGS_FILE} here, so ${shown}. \`npx tizen-checkout init\` starts your own.`,
    );
  }
  if (values['no-open'] || !hasDesktop(process.env)) return;
  const advise = (): void => console.log('No browser could be opened. Open that address in one.');
  await open(url).then((browser) => browser.on('error', advise), advise);
}
