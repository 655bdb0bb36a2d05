import type { AnyNode, ObjectExpression, Program } from 'acorn';
import { full } from 'acorn-walk';
import { isWebAddress } from '../../settings/fields.js';
import type { Login } from '../wgt/permissions.js';

/**
 * What a script's code gives away. The library holds Samsung's host names and the name of every option, so only
 * values count: those written in an object, directly or through a constant.
 */
export interface CodeFacts {
  /** Objects that look like `createCheckout`'s options. A value that is computed is undefined, and an unset one is ''. */
  options: Map<string, string | undefined>[];
  holdsSecurityKey: boolean;
  /** It gives `createCheckout` a `customerId` or an `account`, perhaps in an object that is merged with the other options. */
  ownSignIn: boolean;
  /** The addresses that it gives `createAccount`. */
  signIn?: Login;
  /** Each text that starts with a web address. */
  addresses: string[];
  /** Web addresses that are handed straight to `fetch`. */
  fetched: string[];
  /** Text that starts with one slash. */
  absolutePaths: string[];
}

/** What a node stands for: the value of a variable that is never changed, or else the node itself. */
type Resolve = (node: AnyNode | undefined) => AnyNode | undefined;
type TextOf = (node: AnyNode | undefined) => string | undefined;

const KEY_NAME = /security_?key(_?dev)?$/i;

function literalText(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** The names that a node declares or assigns to. */
function namesBoundBy(node: AnyNode): (AnyNode | null | undefined)[] {
  if ('params' in node) return [node.id, ...node.params];
  if (node.type === 'VariableDeclarator') return [node.id];
  if (node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern') return [node.left];
  if (node.type === 'ArrayPattern') return node.elements;
  if (node.type !== 'ObjectPattern') return [];
  return node.properties.map((property) => ('value' in property ? property.value : property.argument));
}

function valueGivenBy(node: AnyNode, name: AnyNode): AnyNode | undefined {
  if (node.type === 'VariableDeclarator') return node.init ?? undefined;
  return node.type === 'FunctionDeclaration' && node.id === name ? node : undefined;
}

/** Minifiers reuse names, so a variable's value is trusted only where its name is bound once. */
function resolverOf(nodes: AnyNode[]): Resolve {
  const constants = new Map<string, AnyNode | undefined>();
  for (const node of nodes) {
    for (const bound of namesBoundBy(node)) {
      if (bound?.type !== 'Identifier') continue;
      constants.set(bound.name, constants.has(bound.name) ? undefined : valueGivenBy(node, bound));
    }
  }
  return (node) => (node?.type === 'Identifier' && constants.get(node.name)) || node;
}

/** What a bundler writes for a variable that the environment lacks. */
function isUnset(node: AnyNode | undefined): boolean {
  if (node?.type === 'Identifier') return node.name === 'undefined';
  return node?.type === 'UnaryExpression' && node.operator === 'void';
}

function fieldsOf({ properties }: ObjectExpression, textOf: TextOf): Map<string, string | undefined> {
  const fields = new Map<string, string | undefined>();
  for (const property of properties) {
    if (property.type !== 'Property' || property.computed) continue;
    const name = property.key.type === 'Identifier' ? property.key.name : literalText(property.key);
    if (name) fields.set(name, textOf(property.value));
  }
  return fields;
}

/** One name alone is no sign: players and analytics have a `serverUrl` too. */
function isOptions(fields: Map<string, string | undefined>): boolean {
  return (
    ['appId', 'securityKey', 'serverUrl', 'dpiUrl', 'products'].filter((name) => fields.has(name)).length > 1
  );
}

function isCustomerIdFunction(node: AnyNode, resolve: Resolve): boolean {
  if (node.type !== 'Property' || node.key.type !== 'Identifier') return false;
  return node.key.name === 'customerId' && 'params' in (resolve(node.value) ?? {});
}

function hasOwnSignIn(fields: Map<string, string | undefined>): boolean {
  if (fields.has('account') && fields.has('appId') && isOptions(fields)) return true;
  return fields.has('customerId') && (isOptions(fields) || fields.has('signIn') || fields.has('getToken'));
}

function loginIn(objects: Map<string, string | undefined>[]): Login | undefined {
  const isAddress = (text?: string): boolean => text !== undefined && isWebAddress(text);
  const endpoints = objects.find((fields) => isAddress(fields.get('deviceAuthorization')));
  if (endpoints)
    return { endpoints: Object.fromEntries([...endpoints].filter(([, text]) => isAddress(text))) };
  const options = objects.find((fields) => fields.has('clientId') && isAddress(fields.get('issuer')));
  return options && { issuer: options.get('issuer') };
}

/** With the start of a template, such as the host of a stream whose path is worked out. */
function leadingText(node: AnyNode): string | undefined {
  return node.type === 'TemplateLiteral' ? (node.quasis[0]?.value.cooked ?? undefined) : literalText(node);
}

export function readCodeFacts(program: Program): CodeFacts {
  const nodes: AnyNode[] = [];
  full(program, (node) => void nodes.push(node));
  const resolve = resolverOf(nodes);
  const textOf: TextOf = (node) => (isUnset(resolve(node)) ? '' : literalText(resolve(node)));
  const objects = nodes.flatMap((node) => (node.type === 'ObjectExpression' ? [fieldsOf(node, textOf)] : []));
  const fetched = nodes.map((node) =>
    node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'fetch'
      ? textOf(node.arguments[0])
      : undefined,
  );
  return {
    options: objects.filter(isOptions),
    holdsSecurityKey: objects.some((fields) =>
      [...fields].some(([name, text]) => text && KEY_NAME.test(name)),
    ),
    ownSignIn: nodes.some((node) => isCustomerIdFunction(node, resolve)) || objects.some(hasOwnSignIn),
    signIn: loginIn(objects),
    addresses: nodes.flatMap((node) => leadingText(node)?.match(/^https?:\/\/\S+/i) ?? []),
    fetched: fetched.flatMap((address) => address || []),
    absolutePaths: nodes.flatMap((node) => literalText(node)?.match(/^\/[^/].*/) ?? []),
  };
}
