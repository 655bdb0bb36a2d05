import { parseArgs } from 'node:util';
import type { Zone } from '../../dpi/types.js';
import { COUNTRY_CODE } from '../../settings/fields.js';
import { checkDpi, type DpiQuestion, dpiAddresses } from '../../tooling/doctor/dpi.js';
import { checkCertificates, checkPackage, checkTools } from '../../tooling/doctor/local.js';
import { USUAL_COUNTRY } from '../../tooling/doctor/refusal.js';
import { checkServer } from '../../tooling/doctor/server.js';
import { MADE_UP_CUSTOMER } from '../../tooling/doctor/zone.js';
import { CommandError, UsageError } from '../../tooling/error.js';
import { type Finding, indented, type Level, note, type Section, warn } from '../../tooling/finding.js';
import { APP_HELP, APP_OPTION, loadSource, type Source } from '../../tooling/wgt/source.js';

export const help = `Usage: tizen-checkout doctor [--app DIR] [--country CODE] [--zone PRD|DEV] [--customer ID]

Checks the settings, app, certificates and tools, then reads DPI's two lists with your key. It changes nothing.

${APP_HELP}
  --country CODE   The country whose products to read (default: ${USUAL_COUNTRY})
  --zone ZONE      The zone that has to work: PRD, operating, or DEV, staging (default: the setting
                   "zone", or PRD). Faults in the other are warnings
  --customer ID    Read this customer's purchases`;

const OPTIONS = {
  ...APP_OPTION,
  country: { type: 'string', default: USUAL_COUNTRY },
  zone: { type: 'string' },
  customer: { type: 'string', default: MADE_UP_CUSTOMER },
} as const;

type Question = Pick<DpiQuestion, 'country' | 'customerId'> & { zone?: Zone };

function parseQuestion(values: { country: string; zone?: string; customer: string }): Question {
  const [country, zone] = [values.country.toUpperCase(), values.zone?.toUpperCase()];
  if (!COUNTRY_CODE.test(country)) throw new UsageError('--country must be two letters, such as DE.');
  if (zone !== undefined && zone !== 'PRD' && zone !== 'DEV')
    throw new UsageError('--zone must be PRD or DEV.');
  if (!values.customer.trim()) throw new UsageError('--customer must be a customer ID.');
  return { country, zone, customerId: values.customer };
}

const SELLS_UNCHECKED =
  'Not checked, because the settings have "sandbox": true. But this app holds no sandbox, and sells for real. Remove that setting.';

async function checkBackEnds(source: Source, question: Question, isDemo?: boolean): Promise<Section[]> {
  const { file, env, settings } = source;
  if (!settings) {
    return [{ title: 'DPI', findings: [note(`Not checked: there is no ${file} to give the app ID.`)] }];
  }
  if (settings.sandbox && isDemo === false) return [{ title: 'DPI', findings: [warn(SELLS_UNCHECKED)] }];
  const serverUrl = !settings.sandbox && settings.serverUrl;
  const server = serverUrl ? [{ title: 'Server', findings: await checkServer(serverUrl) }] : [];
  const zone = question.zone ?? settings.zone ?? 'PRD';
  const dpi = await checkDpi(
    { file, env, settings },
    { ...question, zone, addresses: dpiAddresses(settings) },
  );
  return [...server, ...dpi];
}

const line = ({ level, text }: Finding): string => `  ${level.padEnd(6)}${indented(text, ' '.repeat(8))}`;

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: OPTIONS });
  const question = parseQuestion(values);
  const source = loadSource(values.app);
  const levels: Level[] = [];
  const show = ({ title, findings }: Section): void => {
    console.log(`${[title, ...findings.map(line)].join('\n')}\n`);
    levels.push(...findings.map(({ level }) => level));
  };

  const { findings, needsPartnerLevel, isDemo } = await checkPackage(source);
  show({ title: source.appDir ? 'App' : 'Settings', findings });
  show({ title: 'Certificates', findings: checkCertificates(source, needsPartnerLevel) });
  show({ title: 'Tools', findings: checkTools(source) });
  (await checkBackEnds(source, question, isDemo)).forEach(show);

  const count = (level: Level): number => levels.filter((found) => found === level).length;
  const summary = `Failures: ${count('fail')}. Warnings: ${count('warn')}.`;
  if (count('fail') > 0) throw new CommandError(summary);
  console.log(summary);
}
