import { parseArgs } from 'node:util';
import { COUNTRY_CODE } from '../../settings/fields.js';
import { examine, type Question } from '../../tooling/doctor/doctor.js';
import { MADE_UP_CUSTOMER } from '../../tooling/doctor/dpi.js';
import { USUAL_COUNTRY } from '../../tooling/doctor/probe.js';
import { CommandError, UsageError } from '../../tooling/error.js';
import type { Level } from '../../tooling/finding.js';
import { APP_HELP, APP_OPTION, chooseSource } from '../options.js';
import { printSection } from '../print.js';

export const help = `Usage: tizen-checkout doctor [--app DIR] [--country CODE] [--zone PRD|DEV] [--customer ID]

Checks the settings, app, certificates, tools, servers and login, then reads DPI's two lists with your key.
It changes nothing.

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

function parseQuestion(values: { country: string; zone?: string; customer: string }): Question {
  const [country, zone] = [values.country.toUpperCase(), values.zone?.toUpperCase()];
  if (!COUNTRY_CODE.test(country)) throw new UsageError('--country must be two letters, such as DE.');
  if (zone !== undefined && zone !== 'PRD' && zone !== 'DEV')
    throw new UsageError('--zone must be PRD or DEV.');
  if (!values.customer.trim()) throw new UsageError('--customer must be a customer ID.');
  return { country, zone, customerId: values.customer };
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: OPTIONS });
  const question = parseQuestion(values);
  const levels: Level[] = [];
  for await (const section of examine(chooseSource(values), question)) {
    printSection(section);
    levels.push(...section.findings.map(({ level }) => level));
  }
  const count = (level: Level): number => levels.filter((found) => found === level).length;
  const summary = `Failures: ${count('fail')}. Warnings: ${count('warn')}.`;
  if (count('fail') > 0) throw new CommandError(summary);
  console.log(summary);
}
