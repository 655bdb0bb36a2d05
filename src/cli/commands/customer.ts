import { describe } from '../../base/error.js';
import { UnknownCustomer } from '../../server/core/ledger/update.js';
import { dpiOptionsOf, someOptionsOf } from '../../server/from-project.js';
import type { CheckoutServerOptions } from '../../server/index.js';
import { loadProject, type Project } from '../../settings/project.js';
import { CommandError } from '../../tooling/error.js';
import { ACTION_HELP, type Call, callOf } from '../customer/actions.js';
import { describeResult, printableJson } from '../customer/report.js';
import { COMMAND_ACTOR, withLedger } from '../open-ledger.js';

export const help = `Usage: tizen-checkout customer [ID] [ACTION] [--json]

Looks up a customer, or acts for them, in the server's database (DATABASE_URL and DPI_ZONE).
docs/operators.md says more of each action.

${ACTION_HELP}

A change takes --reason WHY, for the audit log. Lists take --limit N and --offset N.
TIME is in ISO 8601 with its zone, such as 2030-01-31T00:00:00Z.`;

const SOURCE = 'The command cannot run';
/** By how the names of their own operations begin. */
const STORES = { galaxy: 'galaxyStore', stripe: 'stripe', wallet: 'wallet' } as const;

/** A store whose secrets are not on this machine is left out, and the others are asked all the same. */
function storeIfSetUp(project: Project, store: 'galaxyStore' | 'stripe'): Partial<CheckoutServerOptions> {
  try {
    return someOptionsOf(project, 'One store is left out', store);
  } catch (error) {
    console.error(describe(error));
    return {};
  }
}

/** The command asks only for the secrets that its operation uses. */
function secretsFor(project: Project, { operation, request }: Call): Partial<CheckoutServerOptions> {
  const own = Object.entries(STORES).find(([start]) => operation.startsWith(start));
  if (own) return someOptionsOf(project, SOURCE, own[1]);
  const callsDpi =
    operation === 'refresh' || operation === 'cancel' || (request.cancelPlans && !request.dryRun);
  const asksStores = operation === 'refresh' || operation === 'transfer';
  return {
    ...(callsDpi ? dpiOptionsOf(project, SOURCE) : {}),
    ...(asksStores ? { ...storeIfSetUp(project, 'galaxyStore'), ...storeIfSetUp(project, 'stripe') } : {}),
  };
}

export async function run(args: string[]): Promise<void> {
  const call = callOf(args);
  const { operation, request } = call;
  const project = loadProject();
  await withLedger(project, secretsFor(project, call), async ({ config, invoke }) => {
    const result = await invoke(operation, request, COMMAND_ACTOR).catch((error) => {
      if (!(error instanceof UnknownCustomer && request.customerId) || operation === 'transfer') throw error;
      throw new CommandError(
        `App ${config.appId} has no customer ${request.customerId} in ${config.zone}. Check DATABASE_URL and DPI_ZONE.`,
      );
    });
    if (call.json) return console.log(printableJson(result));
    if (operation !== 'settle') return console.log(describeResult(call, result));
    console.log(
      `Settled ${request.invoiceId} as ${request.titleId}. The next refresh or sync delivers it.\n`,
    );
    const record = await invoke('customer', { customerId: request.customerId }, COMMAND_ACTOR);
    console.log(describeResult({ ...call, operation: 'customer' }, record));
  });
}
