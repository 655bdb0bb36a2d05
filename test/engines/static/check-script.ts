import { type Program, parse } from 'acorn';
import { simple } from 'acorn-walk';
import { analyze } from 'eslint-scope';
import { checkCss } from './check-css.js';
import { children, compat, isSupported } from './compat-data.js';

const { api } = compat;
const { builtins } = compat.javascript;
const GLOBAL_OBJECTS = ['window', 'self', 'globalThis'];

/** Minified code has no types, so a member is judged by its name: it is too new if none of these had it. */
const RECEIVERS = [
  ...children(builtins).filter(([name]) => !/^(Temporal|Math|Atomics|Reflect|JSON)$/.test(name)),
  ...children(builtins.Intl),
  ...children(api).filter(([name]) =>
    /^(Node|NodeList|Element|HTML(Image|Button|Input|Select)?Element|Document|Navigator|Location|Storage|Crypto|Performance|DOMTokenList|EventTarget|(Keyboard|Mouse)?Event|IDB.*|Request|Response|Headers|Blob|TextDecoder|URL.*|AbortSignal|ReadableStream.*)$/.test(
      name,
    ),
  ),
].map(([, receiver]) => receiver);
const MEMBERS = RECEIVERS.flatMap(children);
const OLD_MEMBERS = new Set(MEMBERS.filter(([, member]) => isSupported(member)).map(([name]) => name));
const NEW_MEMBERS = new Set(
  RECEIVERS.filter((receiver) => isSupported(receiver))
    .flatMap(children)
    .map(([name]) => name)
    .filter((name) => !OLD_MEMBERS.has(name)),
);

const globalNamed = (name: string) => builtins[name] ?? api[name] ?? api.Window[name];

function staticMember(owner: string, name: string) {
  if (GLOBAL_OBJECTS.includes(owner)) return globalNamed(name);
  const type = { document: api.Document, navigator: api.Navigator, crypto: api.Crypto }[owner];
  return builtins[owner]?.[name] ?? api[owner]?.[`${name}_static`] ?? type?.[name];
}

/** Chromium 56 has ES2017, but for a comma after the last argument. */
function parseForFloor(code: string) {
  return parse(code, {
    ecmaVersion: 2017,
    ranges: true,
    onTrailingComma(at) {
      if (/^,\s*\)/.test(code.slice(at, at + 200))) throw new SyntaxError('Trailing comma in a call');
    },
  });
}

/** A string's text, with a plain length in place of whatever a template fills in. */
function textOf(node): string | undefined {
  if (node?.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join('0');
  return typeof node?.value === 'string' ? node.value : undefined;
}

/** What a script uses that Chromium 56 lacks: syntax, APIs, and CSS in its strings. */
export function checkScript(code: string): string[] {
  let tree: Program;
  try {
    tree = parseForFloor(code);
  } catch (error) {
    return [`syntax: ${error.message}`];
  }
  const faults: string[] = [];
  const globals = new Set(
    analyze(tree, { ecmaVersion: 2017 }).globalScope.through.map(({ identifier }) => identifier),
  );
  for (const { name } of globals) if (isSupported(globalNamed(name)) === false) faults.push(name);

  function call({ callee, arguments: [source, flags] }) {
    const name = callee.property?.name;
    const isStatic = globals.has(callee.object) && staticMember(callee.object.name, name);
    if (!callee.computed && NEW_MEMBERS.has(name) && !isStatic) faults.push(`.${name}()`);
    // The bundler turns a literal that is too new into this call, which then throws as it runs.
    if (callee.name !== 'RegExp' || textOf(source) === undefined) return;
    const literal = `/${textOf(source).replace(/\\.|\//g, (part) => (part === '/' ? '\\/' : part))}/${textOf(flags) ?? ''}`;
    faults.push(...checkScript(literal));
  }
  function text(node) {
    const css = textOf(node) ?? '';
    if (/\{\s*[a-z-]+\s*:[^{}]+\}/.test(css)) faults.push(...checkCss(css));
    else if (/^\s*[a-z-]+\s*:[^;{}]+;/.test(css)) faults.push(...checkCss(css, 'declarationList'));
  }
  simple(tree, {
    CallExpression: call,
    NewExpression: call,
    BinaryExpression({ left, right }) {
      if ([left, right].some(({ value }) => value === 'bigint')) faults.push('typeof bigint');
    },
    Literal: text,
    TemplateLiteral: text,
    MemberExpression({ object, property: { name }, computed }) {
      if (computed) return;
      if (globals.has(object) && isSupported(staticMember(object.name, name)) === false)
        faults.push(GLOBAL_OBJECTS.includes(object.name) ? name : `${object.name}.${name}`);
      const styled = object.property?.name === 'style';
      const property = styled && name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      if (styled && isSupported(compat.css.properties[property]) === false) faults.push(property);
    },
  });
  return [...new Set(faults)];
}
