import { parseArgs } from 'node:util';
import { deploy } from '../../tooling/deploy/deploy.js';
import { tvSerial } from '../../tooling/deploy/device.js';
import { UsageError } from '../../tooling/error.js';
import {
  APP_HELP,
  APP_OPTION,
  chooseSigning,
  chooseSource,
  SIGNING_HELP,
  SIGNING_OPTIONS,
} from '../options.js';
import { printFindings } from '../print.js';

export const help = `Usage: tizen-checkout deploy (TV_IP | --emulator) [--app DIR] [--debug] [--profile NAME | --sha512]

Packages the store or your own app, then installs and launches it. It needs Samsung's sdb, and for --profile,
Tizen Studio.

  TV_IP            A TV in developer mode
  --emulator       The running emulator
${APP_HELP}
  --debug          Launch under the web inspector, and print its address
${SIGNING_HELP}`;

const OPTIONS = {
  ...APP_OPTION,
  ...SIGNING_OPTIONS,
  emulator: { type: 'boolean' },
  debug: { type: 'boolean' },
} as const;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  if (positionals.length !== (values.emulator ? 0 : 1)) {
    throw new UsageError(
      'Name one TV by its IP address, such as 192.168.1.20, or give --emulator (after -- under npm run).',
    );
  }
  const [serial] = positionals.map(tvSerial);
  const source = chooseSource(values);
  const signing = chooseSigning(values, source);
  await deploy(source, { serial, signing, debug: values.debug }, printFindings);
}
