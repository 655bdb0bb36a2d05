import { parseArgs } from 'node:util';
import { isoTime } from '../../server/core/customers/record.js';
import type { ServerContext } from '../../server/core/feature.js';
import { addKey, listKeys, removeKey } from '../../server/features/operators/keys.js';
import { ROLES } from '../../server/platform/http/routes.js';
import { loadProject } from '../../settings/project.js';
import { UsageError } from '../../tooling/error.js';
import { printableJson, section } from '../customer/report.js';
import { COMMAND_ACTOR, withLedger } from '../open-ledger.js';

export const help = `Usage: tizen-checkout keys add NAME --role read|support|admin
       tizen-checkout keys list
       tizen-checkout keys remove NAME

Manages the keys for the support console and the operator's routes, in the server's database
(DATABASE_URL and DPI_ZONE). A new key is printed once. A removed key stops at once.

  --role read      Looks things up, and scrapes metrics
  --role support   Also refreshes, gives, takes back, cancels, transfers and resends
  --role admin     Does everything
  --reason WHY     For the audit log
  --json           Print JSON`;

const OPTIONS = { role: { type: 'string' }, reason: { type: 'string' }, json: { type: 'boolean' } } as const;

type Work = (context: ServerContext) => Promise<{ json: object; text: string }>;

const where = ({ config }: ServerContext): string => `app ${config.appId} in ${config.zone}`;

function workOf([action, name, ...more]: string[], values: { role?: string; reason?: string }): Work {
  const change = { actor: COMMAND_ACTOR, reason: values.reason };
  if (values.role !== undefined && action !== 'add') throw new UsageError('--role goes only with add.');
  if (action === 'list' && name === undefined) {
    return async (context) => {
      const keys = await listKeys(context);
      const rows = keys.map((key) => [key.name, key.role, isoTime(key.createdAt)]);
      return { json: { keys }, text: section(`Keys of ${where(context)}`, rows) };
    };
  }
  if (name === undefined || more.length || (action !== 'add' && action !== 'remove')) {
    throw new UsageError('Give add NAME, list, or remove NAME.');
  }
  if (action === 'remove') {
    return async (context) => {
      await removeKey(context, name, change);
      return { json: { removed: name }, text: `Removed ${name}'s key, and ended its console sessions.` };
    };
  }
  const role = ROLES.find((one) => one === values.role);
  if (!role) throw new UsageError('Give --role read, support or admin.');
  return async (context) => {
    const key = await addKey(context, { name, role }, change);
    const text = `${name}'s ${role} key for ${where(context)}. It cannot be shown again:\n\n${key}`;
    return { json: { name, role, key }, text };
  };
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const work = workOf(positionals, values);
  await withLedger(loadProject(), {}, async (context) => {
    const { json, text } = await work(context);
    console.log(values.json ? printableJson(json) : text);
  });
}
