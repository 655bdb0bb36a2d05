import { parseArgs } from 'node:util';
import { loadProject } from '../../settings/project.js';
import { connectTv, findEmulator, tvSerial } from '../deploy/connect.js';
import { requireTool } from '../deploy/find-tool.js';
import { install } from '../deploy/install.js';
import { launch, launchInspected } from '../deploy/launch.js';
import { CommandError, UsageError } from '../error.js';
import { identityOf } from '../wgt/identity.js';
import { chooseSigning, SIGNING_HELP, SIGNING_OPTIONS, writePackage } from '../wgt/pack.js';
import { HOW_TO_SIGN } from '../wgt/signer.js';

export const help = `Usage: tizen-checkout deploy (TV_IP | --emulator) [--debug] [--profile NAME | --sha512]

Packages the store, then installs and launches it with Tizen Studio's sdb and tizen.

  TV_IP            A TV in developer mode
  --emulator       The running emulator
  --debug          Launch under the web inspector, and print its address
${SIGNING_HELP}`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...SIGNING_OPTIONS, emulator: { type: 'boolean' }, debug: { type: 'boolean' } },
  });
  if (positionals.length !== (values.emulator ? 0 : 1)) {
    throw new UsageError(
      'Name one TV by its IP address, such as 192.168.1.20, or give --emulator (after -- under npm run).',
    );
  }
  const [serial] = positionals.map(tvSerial);
  const project = loadProject();
  const { settings, env } = project;
  const signing = chooseSigning(values, project);
  if (!signing) throw new CommandError(`No TV or emulator installs an unsigned package. ${HOW_TO_SIGN}`);
  const [sdb, tizen] = [requireTool('sdb', env), requireTool('tizen', env)];
  const { applicationId } = identityOf(settings);
  if (!serial && !settings.sandbox) {
    console.log('The emulator is reported to have no billing. To try purchases there, set "sandbox": true.');
  }

  console.log(`[1/4] Packaging ${settings.name} ${settings.version}`);
  const wgt = await writePackage(project, signing);
  console.log(`[2/4] Connecting to ${serial ?? 'the emulator'}`);
  const device = await (serial ? connectTv(sdb, serial) : findEmulator(sdb));
  console.log(`[3/4] Installing ${wgt} on ${device.name}`);
  await install(tizen, device, wgt, applicationId);
  console.log(`[4/4] Launching ${applicationId}`);
  if (values.debug) {
    const address = await launchInspected(sdb, device, applicationId);
    console.log(`The inspector is at http://${address}/. In Chrome, add ${address} at chrome://inspect.`);
  } else {
    await launch(tizen, device, applicationId);
  }
  console.log(`${settings.name} is running on ${device.name}.`);
}
