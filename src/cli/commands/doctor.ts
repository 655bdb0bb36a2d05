import { parseArgs } from 'node:util';
import { COUNTRY_CODE } from '../../settings/fields.js';
import { loadProject } from '../../settings/project.js';
import { checkDpi, type DpiQuestion, dpiAddresses } from '../doctor/dpi.js';
import type { Finding, Level, Section } from '../doctor/finding.js';
import { checkCertificates, checkSettings, checkTools } from '../doctor/local.js';
import { USUAL_COUNTRY } from '../doctor/refusal.js';
import { checkServer } from '../doctor/server.js';
import { NOBODY } from '../doctor/zone.js';
import { CommandError, UsageError } from '../error.js';

export const help = `Usage: tizen-checkout doctor [--country CODE] [--zone PRD|DEV] [--customer ID]

Checks the settings, certificates and tools, then reads DPI's two lists with your key. It changes nothing.

  --country CODE   The country whose products to read (default: ${USUAL_COUNTRY})
  --zone ZONE      The zone that has to work: PRD, operating (default), or DEV, staging.
                   Faults in the other are warnings
  --customer ID    Read this customer's purchases`;

function parseQuestion(args: string[]): Omit<DpiQuestion, 'addresses'> {
  const { values } = parseArgs({
    args,
    options: {
      country: { type: 'string', default: USUAL_COUNTRY },
      zone: { type: 'string', default: 'PRD' },
      customer: { type: 'string', default: NOBODY },
    },
  });
  const [country, zone] = [values.country.toUpperCase(), values.zone.toUpperCase()];
  if (!COUNTRY_CODE.test(country)) throw new UsageError('--country must be two letters, such as DE.');
  if (zone !== 'PRD' && zone !== 'DEV') throw new UsageError('--zone must be PRD or DEV.');
  if (!values.customer.trim()) throw new UsageError('--customer must be a customer ID.');
  return { country, zone, customerId: values.customer };
}

/** Some of the text is DPI's, and must not drive the terminal. */
function line({ level, text }: Finding): string {
  const lines = text.split('\n').map((part) => part.replace(/\p{Cc}/gu, ' '));
  return `  ${level.padEnd(6)}${lines.join('\n        ')}`;
}

export async function run(args: string[]): Promise<void> {
  const question = parseQuestion(args);
  const project = loadProject();
  const { settings } = project;
  const levels: Level[] = [];
  const show = ({ title, findings }: Section): void => {
    console.log(`${[title, ...findings.map(line)].join('\n')}\n`);
    levels.push(...findings.map(({ level }) => level));
  };

  show({ title: 'Settings', findings: checkSettings(project) });
  show({ title: 'Certificates', findings: checkCertificates(project) });
  show({ title: 'Tools', findings: checkTools(project) });
  if (settings.serverUrl && !settings.sandbox) {
    show({ title: 'Server', findings: await checkServer(settings.serverUrl) });
  }
  (await checkDpi(project, { ...question, addresses: dpiAddresses(settings) })).forEach(show);

  const count = (level: Level): number => levels.filter((found) => found === level).length;
  const summary = `Failures: ${count('fail')}. Warnings: ${count('warn')}.`;
  if (count('fail') > 0) throw new CommandError(summary);
  console.log(summary);
}
