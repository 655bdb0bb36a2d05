import { isIPv4 } from 'node:net';
import { UsageError } from '../error.js';
import { reportsFailure, type Tool, toolFailure } from './tools.js';

export interface Device {
  serial: string;
  name: string;
}

const SDB_PORT = 26101;
/** Longer than a system takes to give up on an address where nothing answers, so that sdb can say so. */
const CONNECT = { timeoutMs: 150_000 };
const DEVELOPER_MODE =
  "Check that the TV is on and on this network, and that its Developer mode is on with this computer's IP address as Host PC IP " +
  '(open Apps and press 1 2 3 4 5). Restart the TV after changing either.';

/** The serial by which sdb will know the TV at an address. */
export function tvSerial(address: string): string {
  const [, ip = '', port = SDB_PORT] = /^([\d.]+)(?::([1-9]\d{0,4}))?$/.exec(address) ?? [];
  if (isIPv4(ip) && Number(port) <= 65535) return `${ip}:${port}`;
  throw new UsageError(`"${address}" is not a TV's IP address, such as 192.168.1.20.`);
}

async function findDevice(sdb: Tool, isWanted: (serial: string) => boolean, advice: string): Promise<Device> {
  const output = await sdb(['devices'], CONNECT);
  const rows = output.split('\n').map((line) => line.trim().split(/\s+/));
  const wanted = rows.filter(([serial = '']) => isWanted(serial));
  const [serial, state, ...name] = wanted.find((row) => row[1] === 'device') ?? wanted[0] ?? [];
  if (serial && state === 'device') return { serial, name: name.join(' ') || serial };
  throw toolFailure(
    `${serial ? `${serial} is ${state}` : 'sdb does not list the device'}. ${advice}`,
    output,
  );
}

export async function connectTv(sdb: Tool, serial: string): Promise<Device> {
  const output = await sdb(['connect', serial.replace(`:${SDB_PORT}`, '')], CONNECT);
  if (output.includes('failed to connect')) {
    throw toolFailure(`The TV at ${serial} did not accept the connection. ${DEVELOPER_MODE}`, output);
  }
  // sdb words a TV that is connected already in its own way, so the list of devices decides.
  return findDevice(sdb, (listed) => listed === serial, DEVELOPER_MODE);
}

export function findEmulator(sdb: Tool): Promise<Device> {
  const advice = 'Start a TV emulator in the Emulator Manager, and wait for its home screen.';
  return findDevice(sdb, (serial) => serial.startsWith('emulator-'), advice);
}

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
