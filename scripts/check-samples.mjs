// Type-checks every `ts`, `tsx` and `js` block of the docs against the types in lib/: `node scripts/check-samples.mjs [PAGE...]`.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { fail, ROOT } from './process.mjs';

/** A line with only a file's name, before a block, lets other blocks import it. */
const BLOCK = /(?:^`([\w.-]+)`\n\n)?^[ \t]*```(tsx?|js)\b.*\n([\s\S]*?)^[ \t]*```/gm;
const OPTIONS = {
  strict: true,
  noEmit: true,
  checkJs: true,
  allowJs: true,
  jsx: ts.JsxEmit.ReactJSX,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node', 'vite/client'],
};

function allPages() {
  const inside = (dir) => readdirSync(join(ROOT, dir), { recursive: true }).map((path) => join(dir, path));
  return ['README.md', ...inside('docs')].filter((path) => path.endsWith('.md'));
}

/** Each sample is padded to its place in the page, so that an error has the page's line number. */
function samplesIn(page) {
  const text = readFileSync(resolve(ROOT, page), 'utf8');
  // A `js` block with no file name is a piece of a page, whose globals have no types.
  const blocks = [...text.matchAll(BLOCK)].filter(([, name, extension]) => name || extension !== 'js');
  return blocks.map(({ index, 1: name, 2: extension, 3: code }) => ({
    page,
    name,
    extension,
    code: '\n'.repeat(text.slice(0, text.indexOf(code, index)).split('\n').length - 1) + code,
  }));
}

const asked = process.argv.slice(2);
const found = (asked.length > 0 ? asked : allPages()).flatMap(samplesIn);
if (found.length === 0) fail('No `ts` block was found.');

// Inside the package, its own name resolves through `exports`, as it does for a seller.
const samples = new Map();
const pathOf = (name) => join(ROOT, name).replaceAll('\\', '/');
found.forEach((sample, i) => {
  const free = sample.name && !samples.has(pathOf(sample.name));
  samples.set(pathOf(free ? sample.name : `sample-${i}.${sample.extension}`), sample);
});
const host = ts.createCompilerHost(OPTIONS);
host.readFile = (path) => samples.get(path)?.code ?? ts.sys.readFile(path);
host.fileExists = (path) => samples.has(path) || ts.sys.fileExists(path);
host.getCurrentDirectory = () => ROOT;

const faults = ts.getPreEmitDiagnostics(ts.createProgram([...samples.keys()], OPTIONS, host));
for (const { file, start, messageText } of faults) {
  const page = samples.get(file?.fileName)?.page ?? file?.fileName;
  const place = file ? `${page}:${file.getLineAndCharacterOfPosition(start).line + 1}: ` : '';
  console.error(place + ts.flattenDiagnosticMessageText(messageText, '\n'));
}
if (faults.length > 0) process.exit(1);
console.log(`${samples.size} code samples type-check.`);
