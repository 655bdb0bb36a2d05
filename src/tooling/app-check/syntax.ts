import type { AnyNode, Program } from 'acorn';
import { fullAncestor } from 'acorn-walk';

/** Syntax that Chromium 56 lacks, with the first Chromium that has it. */
export interface NewSyntax {
  name: string;
  chromium: number;
  /** Where it first occurs in the code. */
  offset: number;
}

type Test = (node: AnyNode, ancestors: AnyNode[], code: string) => unknown;

const CHROMIUM_BY_TIZEN: [tizen: number, chromium: number][] = [
  [10, 130],
  [9, 120],
  [8, 108],
  [7, 94],
  [6.5, 85],
  [6, 76],
  [5.5, 69],
  [5, 63],
];

/** The engine of the oldest TV that may install the app. Before Tizen 4.0, nothing is supported. */
export function chromiumOf(requiredVersion: string): number {
  return CHROMIUM_BY_TIZEN.find(([tizen]) => Number.parseFloat(requiredVersion) >= tizen)?.[1] ?? 56;
}

const isFunction = (node: AnyNode): boolean => 'params' in node;
const operatorOf = (node: AnyNode): string => ('operator' in node ? node.operator : '');
const regexOf = (node: AnyNode): { pattern: string; flags: string } | undefined =>
  node.type === 'Literal' ? node.regex : undefined;

function hasFlag(flag: string): Test {
  return (node) => regexOf(node)?.flags.includes(flag);
}

/** Escapes and character classes are blanked first, since a bracket in them opens no group. */
function hasGroup(opening: RegExp): Test {
  return (node) => opening.test(regexOf(node)?.pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, '_') ?? '');
}

const endsListWithComma: Test = (node, _ancestors, code) => {
  const last = 'arguments' in node ? node.arguments.at(-1) : 'params' in node && node.params.at(-1);
  // A bracket that closes the call may be followed by a comma of the code around it.
  return last && /^\s*,/.test(code.slice(last.end, node.end));
};

const awaitsAtTopLevel: Test = (node, ancestors) =>
  (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await)) &&
  !ancestors.some(isFunction);

const FEATURES: [name: string, chromium: number, test: Test][] = [
  ['a comma after the last argument', 58, endsListWithComma],
  [
    'object spread ({ ...a })',
    60,
    (node) => 'properties' in node && node.properties.some(({ type }) => type !== 'Property'),
  ],
  ['a lookbehind in a regular expression', 62, hasGroup(/\(\?<[=!]/)],
  ['the s flag of a regular expression', 62, hasFlag('s')],
  ['import()', 63, (node) => node.type === 'ImportExpression'],
  ['an async generator', 63, (node) => 'generator' in node && node.generator && node.async],
  ['for await', 63, (node) => node.type === 'ForOfStatement' && node.await],
  ['import.meta', 64, (node) => node.type === 'MetaProperty' && node.meta.name === 'import'],
  ['a named group in a regular expression', 64, hasGroup(/\(\?<[^=!]/)],
  [
    '\\p{…} in a regular expression',
    64,
    (node) => regexOf(node)?.flags.includes('u') && /\\p\{/i.test(regexOf(node)?.pattern ?? ''),
  ],
  ['catch without a variable', 66, (node) => node.type === 'CatchClause' && !node.param],
  ['a BigInt literal', 67, (node) => node.type === 'Literal' && node.bigint !== undefined],
  ['a class field', 72, (node) => node.type === 'PropertyDefinition'],
  [
    'a private class field',
    74,
    (node) => node.type === 'PropertyDefinition' && node.key.type === 'PrivateIdentifier',
  ],
  [
    'a separator in a number (1_000)',
    75,
    (node) => node.type === 'Literal' && typeof node.value === 'number' && node.raw?.includes('_'),
  ],
  ['optional chaining (?.)', 80, (node) => node.type === 'ChainExpression'],
  ['nullish coalescing (??)', 80, (node) => operatorOf(node) === '??'],
  [
    'a private method',
    84,
    (node) => node.type === 'MethodDefinition' && node.key.type === 'PrivateIdentifier',
  ],
  ['logical assignment (||=, &&=, ??=)', 85, (node) => ['||=', '&&=', '??='].includes(operatorOf(node))],
  ['await outside a function', 89, awaitsAtTopLevel],
  ['the d flag of a regular expression', 90, hasFlag('d')],
  ['#field in', 91, (node) => node.type === 'BinaryExpression' && node.left.type === 'PrivateIdentifier'],
  ['a static block', 94, (node) => node.type === 'StaticBlock'],
  ['the v flag of a regular expression', 112, hasFlag('v')],
  ['a modifier in a regular expression', 125, hasGroup(/\(\?[ims-]+:/)],
  ['using', 134, (node) => node.type === 'VariableDeclaration' && node.kind.endsWith('using')],
];

/** Each kind of new syntax in a script, once, in the order of the code. */
export function findNewSyntax(program: Program, code: string): NewSyntax[] {
  const found = new Map<string, NewSyntax>();
  fullAncestor(program, (node, _state, ancestors) => {
    for (const [name, chromium, test] of FEATURES) {
      if (!found.has(name) && test(node, ancestors, code)) {
        found.set(name, { name, chromium, offset: node.start });
      }
    }
  });
  return [...found.values()].sort((a, b) => a.offset - b.offset);
}
