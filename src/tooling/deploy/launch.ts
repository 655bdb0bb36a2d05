import type { Device } from './connect.js';
import { reportsFailure, type Tool, toolFailure } from './run-tool.js';

/** Up to the line's end, because the digits may arrive in two pieces. */
const PORT_LINE = /port:\s*\d+\s/;

const NOT_LAUNCHED = "The app is installed, but did not launch. Open it from the TV's Apps screen.";

export async function launchWithSdb(sdb: Tool, { serial }: Device, applicationId: string): Promise<void> {
  const output = await sdb(['-s', serial, 'shell', '0', 'was_execute', applicationId]);
  if (reportsFailure(output, [applicationId])) throw toolFailure(NOT_LAUNCHED, output);
}

export async function launchWithStudio(
  tizen: Tool,
  { serial }: Device,
  applicationId: string,
): Promise<void> {
  const output = await tizen(['run', '-p', applicationId, '-s', serial]);
  if (output.includes('successfully launched')) return;
  throw toolFailure(NOT_LAUNCHED, output);
}

/** Launches the app under the web inspector, and resolves to the inspector's `host:port`. */
export async function launchInspected(sdb: Tool, { serial }: Device, applicationId: string): Promise<string> {
  const options = { until: PORT_LINE, timeoutMs: 60_000 };
  const output = await sdb(['-s', serial, 'shell', '0', 'debug', applicationId], options);
  const port = /port:\s*(\d+)/.exec(output)?.[1];
  if (!port) {
    throw toolFailure(
      'The app is installed, but the device opened no inspector. Close the app there and try again, or leave out --debug.',
      output,
    );
  }
  const [host, tvPort] = serial.split(':');
  if (tvPort) return `${host}:${port}`;
  // An emulator has no address of its own.
  const forwarded = await sdb(['-s', serial, 'forward', `tcp:${port}`, `tcp:${port}`]);
  if (/error/i.test(forwarded)) {
    throw toolFailure(
      `The inspector's port ${port} could not be forwarded. Try again, for another.`,
      forwarded,
    );
  }
  return `127.0.0.1:${port}`;
}
