import { startCli } from './cli.js';
import { tempDir } from './temp-dir.js';

/** Runs `serve` as a process of its own, on a sandbox's DPI. `dpiUrl` is required, so nothing reaches Samsung. */
export async function startServer(settings: { dpiUrl: string }, env: Record<string, string>, options = {}) {
  if (!settings.dpiUrl) throw new Error('A test server needs the dpiUrl of a sandbox.');
  const cwd = tempDir({ 'checkout.config.json': JSON.stringify(settings) });
  const defaults = { HOST: '127.0.0.1', PORT: '0', CHECKOUT_AUTH: 'samsung-uid' };
  const { child, output, ended } = startCli(['serve'], cwd, { ...defaults, ...env }, options);
  const port = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', function seek() {
      const taken = /"port":(\d+),/.exec(output.stdout);
      if (!taken) return;
      // Searching a growing log on every line would starve the benchmark's load generator, in this process.
      child.stdout.off('data', seek);
      resolve(taken[1]);
    });
    ended.then(({ stderr }) => reject(new Error(`The server ended: ${stderr}`)));
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { url: `http://127.0.0.1:${port}`, port, pid: child.pid, cwd, output, stop };
}
