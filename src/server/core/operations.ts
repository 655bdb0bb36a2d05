import { randomUUID } from 'node:crypto';
import { distance } from 'fastest-levenshtein';
import * as v from 'valibot';
import { CheckoutError } from '../../base/error.js';
import { asFields, type Fields } from '../../base/fields.js';
import type { AnyDb } from '../platform/database/database.js';
import { badRequest } from '../platform/http/replies.js';
import { type Operator, requireRole } from '../platform/http/routes.js';
import type { AnyOperation, ServerContext } from './feature.js';
import { text } from './requests.js';

const MAX_FIELD_NAME_LENGTH = 40;
const reason = v.optional(v.pipe(text, v.maxLength(2000, 'at most 2,000 characters')));

/** An operation's name in its route. */
export function routeName(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function operationsOf({ provided }: Pick<ServerContext, 'provided'>): Map<string, AnyOperation> {
  return new Map(provided('operations').flatMap((operations) => Object.entries(operations)));
}

/** An operation's whole input, as OpenAPI shows it. */
export function inputOf({ input, changes }: AnyOperation): v.GenericSchema {
  function withReason(
    schema: v.GenericSchema & { entries?: object; options?: v.GenericSchema[] },
  ): typeof schema {
    if (schema.options) return { ...schema, options: schema.options.map(withReason) };
    return { ...schema, entries: { ...schema.entries, reason } };
  }
  return changes ? withReason(input) : input;
}

/** A mistake is named without its value, which may be a secret. */
export function parseRequest<Input>(
  name: string,
  schema: v.GenericSchema<unknown, Input>,
  request: unknown,
): Input {
  const result = v.safeParse(schema, request, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  if (!path) throw badRequest(`${routeName(name)} takes ${issue.message}.`);
  if (issue.expected === 'never') throw badRequest(`${routeName(name)} takes no "${path}".`);
  throw badRequest(
    issue.input === undefined ? `"${path}" is missing.` : `"${path}" must be ${issue.message}.`,
  );
}

function fieldNames(schema: v.GenericSchema & { entries?: object; options?: v.GenericSchema[] }): string[] {
  return schema.options?.flatMap(fieldNames) ?? Object.keys(schema.entries ?? {});
}

function isNearMiss(typed: string, known: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[\W_]/g, '');
  return distance(plain(typed), plain(known)) <= (known.length < 8 ? 1 : 2);
}

/** A misspelt filter would be taken for no filter. Any other unknown field only gets a warning, as callers send them. */
function checkFieldNames(
  { config }: ServerContext,
  name: string,
  declared: AnyOperation,
  fields: Fields,
): void {
  const known = fieldNames(inputOf(declared));
  const unknown = Object.keys(fields)
    .filter((field) => !known.includes(field) && fields[field] !== undefined)
    .map((field) => field.slice(0, MAX_FIELD_NAME_LENGTH));
  for (const field of unknown) {
    const meant = known.find((other) => fields[other] === undefined && isNearMiss(field, other));
    if (meant) throw badRequest(`${routeName(name)} takes no "${field}". Did you mean "${meant}"?`);
  }
  if (!unknown.length) return;
  config.logger.warn({ operation: routeName(name), fields: unknown.slice(0, 5) }, 'unknown fields ignored');
}

/** What the routes, the embedded server's methods and the commands all call. */
export async function invoke(
  context: ServerContext,
  name: string,
  request: unknown,
  actor: Operator,
): Promise<object> {
  const declared = context.provided('operations').find((operations) => Object.hasOwn(operations, name))?.[
    name
  ];
  if (!declared) throw badRequest('There is no such operation.');
  requireRole(actor, declared.role);
  const fields = asFields(request);
  if (!fields) throw badRequest(`${routeName(name)} takes a JSON object.`);
  checkFieldNames(context, name, declared, fields);

  const { reason: _, ...rest } = fields;
  const why = parseRequest(name, v.object({ reason }), fields).reason;
  const input = parseRequest(name, declared.input, declared.changes ? rest : fields);
  const entry = { callId: randomUUID(), actor, operation: name, input, reason: why };
  async function audit(trx: AnyDb, customerId?: string): Promise<void> {
    for (const record of context.provided('audit')) await record(trx, { ...entry, customerId });
  }
  return (await declared.run(input, { actor, reason: why, audit })) as object;
}

/** For an operation of a feature that may be off. */
export function turnedOn<Part>(part: Part | undefined, name: string, page: string): Part {
  if (part) return part;
  throw new CheckoutError('invalid-settings', `${name} is not set up on this server. See docs/${page}.`);
}
