import { parseArgs } from 'node:util';
import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import type { AnyOperation } from '../../server/core/feature.js';
import { inputOf, routeName } from '../../server/core/operations.js';
import { describeOperations } from '../../server/server.js';
import { UsageError } from '../../tooling/error.js';

/** A field of an operation's request, and the flag that gives it. */
interface Field {
  name: string;
  flag: string;
  /** Its JSON types. */
  types: string[];
  required: boolean;
  /** What stands for its value in the help. */
  example: string;
}

/** An operation as a flag. A customer's ID can be any word, so these are not subcommands. */
interface Action {
  operation: string;
  flag: string;
  summary: string;
  /** The field that the bare word on the command line gives. */
  id?: Field;
  fields: Field[];
}

export interface Call {
  operation: string;
  request: Record<string, unknown>;
  json: boolean;
}

/** Every other field's flag is its own name. One that is spelt as its action's flag is that flag's value. */
const FLAGS: Record<string, Record<string, string>> = {
  customer: { invoiceId: 'invoice' },
  search: { query: 'search' },
  cancel: { invoiceId: 'cancel' },
  transfer: { invoiceId: 'transfer', toCustomerId: 'to' },
  settle: { invoiceId: 'settle', titleId: 'title' },
  resend: { eventId: 'resend' },
  galaxyAssign: { eventId: 'galaxy-assign' },
  galaxyRead: { purchaseId: 'galaxy-read' },
  stripeAssign: { subscriptionId: 'stripe-assign' },
};

const choicesOf = (schema: JsonSchema): JsonSchema[] =>
  (schema.anyOf as JsonSchema[] | undefined) ?? [schema];

function exampleOf(name: string, types: string[], choices: unknown[] | undefined): string {
  if (choices) return choices.join('|');
  if (types.includes('array') || types.includes('object')) return 'JSON';
  if (name.endsWith('At')) return 'TIME';
  return types.includes('string')
    ? routeName(name.replace(/^to(?=[A-Z])|Id$/g, ''))
        .replace(/^-/, '')
        .toUpperCase()
    : 'N';
}

function fieldsOf(operation: string, input: JsonSchema): Field[] {
  const fields = new Map<string, Field>();
  for (const { properties = {}, required = [] } of choicesOf(input)) {
    for (const [name, schema] of Object.entries(properties as Record<string, JsonSchema>)) {
      const types = choicesOf(schema).flatMap(
        (one) => one.type ?? (one.const === undefined ? [] : typeof one.const),
      );
      const flag = FLAGS[operation]?.[name] ?? routeName(name);
      if (types.length)
        fields.set(name, {
          name,
          flag,
          types,
          required: required.includes(name),
          example: exampleOf(name, types, schema.enum),
        });
    }
  }
  return [...fields.values()];
}

/** `import` has a command of its own. */
const ACTIONS: Action[] = [...describeOperations()]
  .filter(([operation]) => !operation.startsWith('import'))
  .map(([operation, declared]) => {
    const fields = fieldsOf(
      operation,
      toJsonSchema(inputOf(declared as AnyOperation), { errorMode: 'ignore', typeMode: 'input' }),
    );
    const id = fields.find(({ name }) => name === 'customerId');
    return {
      operation,
      flag: operation === 'customer' ? 'invoice' : routeName(operation),
      summary: declared.summary,
      id,
      // `--resend failed` gives this one.
      fields: fields.filter((field) => field !== id && !(operation === 'resend' && field.name === 'failed')),
    };
  });

const isSwitch = ({ types }: Field): boolean => types.includes('boolean');

const OPTIONS: Record<string, { type: 'boolean' | 'string' }> = Object.fromEntries([
  ['json', { type: 'boolean' }],
  ...ACTIONS.map(({ flag }) => [flag, { type: 'boolean' }]),
  ...ACTIONS.flatMap(({ fields }) =>
    fields.map((field) => [field.flag, { type: isSwitch(field) ? 'boolean' : 'string' }]),
  ),
]);

function usageOf({ operation, flag, id, fields }: Action): string {
  if (operation === 'customer') return 'ID, or --invoice INVOICE';
  if (operation === 'resend') return '--resend EVENT|failed';
  const shown = (field: Field): string => {
    const text = isSwitch(field) ? `--${field.flag}` : `--${field.flag} ${field.example}`;
    return field.required ? text : `[${text}]`;
  };
  const own = fields.find((field) => field.flag === flag);
  const others = fields.filter(
    (field) => field !== own && !['reason', 'limit', 'offset'].includes(field.name),
  );
  return [id && (id.required ? 'ID' : '[ID]'), own ? shown(own) : `--${flag}`, ...others.map(shown)]
    .filter(Boolean)
    .join(' ');
}

export const ACTION_HELP: string = ACTIONS.map(
  (action) => `  ${usageOf(action)}\n      ${action.summary}`,
).join('\n');

function parseValue({ flag, types, example }: Field, value: string | boolean): unknown {
  if (typeof value === 'boolean') return value;
  if (example !== 'JSON')
    return /^\d+$/.test(value) && (types.includes('number') || types.includes('integer'))
      ? Number(value)
      : value;
  try {
    return JSON.parse(value);
  } catch {
    throw new UsageError(`--${flag} takes JSON.`);
  }
}

/** The operation that a command line asks for. The operation itself checks the values. */
export function callOf(args: string[]): Call {
  const {
    values: { json, ...values },
    positionals: ids,
  } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  // Scripts may pass --force with any action.
  if (!values.settle) delete values.force;
  const [action, second] = Object.keys(values).flatMap((given) =>
    ACTIONS.filter(({ flag }) => flag === given),
  );
  if (second) throw new UsageError(`Give --${action?.flag} or --${second.flag}, not both.`);

  const takesId = !action || (action.id && action.operation !== 'customer');
  if (!takesId && ids.length) throw new UsageError(`--${action.flag} takes no customer's ID.`);
  if (ids.length > 1 || ((!action || action.id?.required) && !ids[0]))
    throw new UsageError("Give one customer's ID.");
  if (values.settle ? !values.title : !action && values.title)
    throw new UsageError('--settle and --title go together.');

  const request: Call['request'] = ids.length ? { customerId: ids[0] } : {};
  for (const [flag, value = ''] of Object.entries(values)) {
    const field = action?.fields.find((one) => one.flag === flag);
    if (flag === 'resend' && value === 'failed') request.failed = true;
    else if (field) request[field.name] = parseValue(field, value);
    else if (flag !== action?.flag)
      throw new UsageError(`--${flag} ${action ? `does not go with --${action.flag}` : 'needs an action'}.`);
  }
  return { operation: action?.operation ?? 'customer', request, json: !!json };
}
