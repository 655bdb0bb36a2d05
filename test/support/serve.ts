import { startCli } from './cli.js';
import { tempDir } from './temp-dir.js';

/** Runs `serve` as a process of its own, on a sandbox's DPI. `dpiUrl` is required, so nothing reaches Samsung. */
export async function startServer(settings: { dpiUrl: string }, env: Record<string, string>) {
  if (!settings.dpiUrl) throw new Error('A test server needs the dpiUrl of a sandbox.');
  const cwd = tempDir({ 'checkout.config.json': JSON.stringify(settings) });
  const defaults = { HOST: '127.0.0.1', PORT: '0', CHECKOUT_AUTH: 'samsung-uid' };
  const { child, output, ended } = startCli(['serve'], cwd, { ...defaults, ...env });
  const port = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', () => {
      const taken = /"port":(\d+),/.exec(output.stdout);
      if (taken) resolve(taken[1]);
    });
    ended.then(({ stderr }) => reject(new Error(`The server ended: ${stderr}`)));
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { url: `http://127.0.0.1:${port}`, port, pid: child.pid, cwd, output, stop };
}
