import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { SETTINGS_FILE } from '../../settings/project.js';
import { PACKAGE_ROOT } from '../../tooling/package-root.js';

export const help = `Usage: tizen-checkout init

Writes starter settings (${SETTINGS_FILE}) and .env.example in this folder, and adds to .gitignore
whatever may hold a key. It never overwrites a file.`;

/** An editor finds the schema in the project's own copy of this package, or else in the copy that is running. */
function schemaAddress(): string {
  const installed = './node_modules/tizen-checkout/checkout.schema.json';
  if (existsSync(installed)) return installed;
  return relative('.', join(PACKAGE_ROOT, 'checkout.schema.json')).replaceAll(sep, '/');
}

const starter = (): string => `{
  "$schema": ${JSON.stringify(schemaAddress())},
  "appId": "3201901000000",
  "name": "My Store",
  "version": "1.0.0",
  "sandbox": true,
  "products": {
    "premium_month": { "entitlement": "premium", "description": "Everything, with no adverts." },
    "pass_day": { "entitlement": "premium", "description": "Premium for a day. Nothing renews." },
    "coins_100": { "balance": "coins", "amount": 100, "description": "A handful of coins." }
  },
  "sandboxCatalog": [
    {
      "id": "premium_month",
      "title": "Premium",
      "type": "subscription",
      "price": "7.99",
      "cycle": { "unit": "month", "every": 1, "trialDays": 7 }
    },
    { "id": "pass_day", "title": "Day Pass", "type": "limited-period", "price": "1.99", "periodMinutes": 1440 },
    { "id": "coins_100", "title": "100 Coins", "type": "consumable", "price": "0.99" }
  ]
}
`;

/** A build or a package may hold the DPI key, and data/ holds the server's ledger. */
const IGNORED = [
  'node_modules/',
  '.env',
  '.env.*',
  '!.env.example',
  '*.p12',
  '*.pfx',
  '*.pri',
  '*.pwd',
  '/dist/',
  '/build/',
  '/data/',
];

const NEXT_STEPS = `
Next:
  npx tizen-checkout preview   try the store in a browser
  npx tizen-checkout package   make the .wgt for a TV

While the settings have "sandbox": true, the store charges nobody. For real sales, see
${join(PACKAGE_ROOT, 'docs', 'going-live.md')}`;

function create(file: string, content: string | Buffer): string {
  try {
    writeFileSync(file, content, { flag: 'wx' });
    return `Wrote ${file}`;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    return `Kept ${file}, which was already here`;
  }
}

function extendGitignore(): string {
  const before = existsSync('.gitignore') ? readFileSync('.gitignore', 'utf8') : '';
  const bare = (line: string): string => line.trim().replace(/^\/|\/$/g, '');
  const present = before.split('\n').map(bare);
  const missing = IGNORED.filter((line) => !present.includes(bare(line)));
  if (missing.length === 0) return 'Kept .gitignore, which lacks nothing';
  const newline = before.includes('\r\n') ? '\r\n' : '\n';
  const start = before === '' || before.endsWith('\n') ? '' : newline;
  appendFileSync('.gitignore', start + missing.join(newline) + newline);
  return `Added to .gitignore: ${missing.join(' ')}`;
}

export function run(args: string[]): void {
  parseArgs({ args });
  console.log(create(SETTINGS_FILE, starter()));
  console.log(create('.env.example', readFileSync(join(PACKAGE_ROOT, '.env.example'))));
  console.log(extendGitignore());
  console.log(NEXT_STEPS);
}
