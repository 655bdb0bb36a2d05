import { parse, walk } from 'css-tree';
import { children, compat, FLOOR, isSupported } from './compat-data.js';

const { properties, selectors, types } = compat.css;

/** Functions by name, wherever MDN files them: `max` is a type, and `rgb` is under `color`. */
const FUNCTIONS = new Map([
  ...children(types).flatMap(([, type]) => children(type)),
  ...children(types.gradient),
  ...children(types),
  ['var', properties['custom-property'].var],
]);

function hasProperty(name: string): boolean {
  if (name.startsWith('--') || isSupported(properties[name])) return true;
  // An old name is listed under the property that replaced it.
  const plain = name.replace(/^-webkit-/, '');
  if (plain === name) return !properties[name];
  if (isSupported(properties[plain], '-webkit-')) return true;
  return children(properties).some(([, property]) =>
    [property.__compat.support.chrome]
      .flat()
      .some((range) => range.alternative_name === name && Number.parseFloat(range.version_added) <= FLOOR),
  );
}

function hasUnit(unit: string): boolean {
  if (/^[dsl]v(h|w|i|b|min|max)$|^cq/.test(unit)) return false;
  return isSupported(types.length[unit]) !== false;
}

function* faultsOf(node, { declaration, rule }): Generator<string> {
  const { type, name } = node;
  if (type === 'Declaration') {
    if (!hasProperty(node.property)) yield node.property;
  } else if (type === 'Identifier' && declaration) {
    if (isSupported(properties[declaration.property]?.[name]) === false)
      yield `${declaration.property}: ${name}`;
  } else if (type === 'Function') {
    if (isSupported(FUNCTIONS.get(name)) === false) yield `${name}()`;
    const commas = node.children.some((part) => part.value === ',' || part.name === 'var');
    if (/^(rgb|hsl)a?$/.test(name) && !commas) yield `${name}() without commas`;
  } else if (type === 'Hash' && [4, 8].includes(node.value.length)) yield 'hex colour with alpha';
  else if (type === 'Dimension' && !hasUnit(node.unit)) yield `unit ${node.unit}`;
  else if (type === 'Atrule' && !isSupported(compat.css['at-rules'][name])) yield `@${name}`;
  else if (type === 'Feature' && isSupported(compat.css['at-rules'].media[name]) === false)
    yield `@media (${name})`;
  else if (type === 'FeatureRange') yield '@media range';
  else if (type === 'NestingSelector' || (type === 'Rule' && rule)) yield 'nested rule';
  else if (/^Pseudo/.test(type) && isSupported(selectors[name]) === false) yield `:${name}`;
}

/** What a style sheet uses that Chromium 56 lacks. */
export function checkCss(css: string, context = 'stylesheet'): string[] {
  const faults = new Set<string>();
  walk(parse(css, { context, parseCustomProperty: true }), function (node) {
    if (this.atrule?.name === 'font-face' && node.type === 'Declaration') {
      if (isSupported(compat.css['at-rules']['font-face'][node.property]) === false)
        faults.add(node.property);
    } else for (const fault of faultsOf(node, this)) faults.add(fault);
  });
  return [...faults];
}
