#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CheckoutError, describe } from '../base/error.js';
import { CommandError, UsageError } from '../tooling/error.js';
import { PACKAGE_ROOT } from '../tooling/package-root.js';

interface Command {
  help: string;
  run(args: string[]): void | Promise<void>;
}

/** Loaded on demand, so that no command waits for another's dependencies. */
const COMMANDS = new Map<string, { summary: string; load(): Promise<Command> }>([
  ['init', { summary: 'Write starter settings in this folder', load: () => import('./commands/init.js') }],
  [
    'preview',
    { summary: 'Run the store in a browser, on the sandbox', load: () => import('./commands/preview.js') },
  ],
  ['serve', { summary: "Run the seller's server", load: () => import('./commands/serve.js') }],
  [
    'customer',
    {
      summary: 'Look a customer up, or act for them',
      load: () => import('./commands/customer.js'),
    },
  ],
  ['keys', { summary: "Add, list and remove operators' keys", load: () => import('./commands/keys.js') }],
  [
    'import',
    { summary: 'Load existing customers from a CSV file', load: () => import('./commands/import.js') },
  ],
  [
    'copy-database',
    { summary: 'Copy a SQLite ledger to Postgres', load: () => import('./commands/copy-database.js') },
  ],
  ['build', { summary: 'Write the TV app to dist/', load: () => import('./commands/build.js') }],
  ['package', { summary: 'Write and sign build/NAME.wgt', load: () => import('./commands/package.js') }],
  [
    'deploy',
    { summary: 'Install and launch on a TV or emulator', load: () => import('./commands/deploy.js') },
  ],
  [
    'doctor',
    {
      summary: 'Check settings, app, certificates, tools and DPI',
      load: () => import('./commands/doctor.js'),
    },
  ],
]);

const HELP = `Usage: tizen-checkout COMMAND [options]
       tizen-checkout --version

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(15)}${summary}`).join('\n')}

preview, package, deploy and doctor take --app DIR: your own built app, in place of the ready-made store.
Each command has --help. Settings come from checkout.config.json, or the file that CHECKOUT_CONFIG names.`;

const isHelp = (arg: string | undefined): boolean => arg === '--help' || arg === '-h';

const version = (): string => JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version;

/** Shows a failure and returns the exit code: 2 for a mistake in the command line, else 1. */
function report(error: unknown, help: string): number {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (error instanceof UsageError || String(code).startsWith('ERR_PARSE_ARGS')) {
    console.error(`${describe(error)}\n\n${help}`);
    return 2;
  }
  const expected = error instanceof CommandError || error instanceof CheckoutError || syscall !== undefined;
  console.error(expected ? describe(error) : error);
  return 1;
}

async function main([name, ...args]: string[]): Promise<void> {
  let help = HELP;
  try {
    if (isHelp(name)) return console.log(help);
    if (name === '--version' || name === '-v') return console.log(version());
    const command = await COMMANDS.get(name ?? '')?.load();
    if (!command) throw new UsageError(name ? `There is no command "${name}".` : 'Name a command.');
    help = command.help;
    if (args.some(isHelp)) return console.log(help);
    await command.run(args);
  } catch (error) {
    process.exitCode = report(error, help);
  }
}

await main(process.argv.slice(2));
