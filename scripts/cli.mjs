// The command line as this repository runs it: from source, after installing and bundling what is missing.
import { ensureDependencies } from './dependencies.mjs';
import { runNode } from './process.mjs';

ensureDependencies();
if (!runNode('scripts/build-web.mjs', 'app', 'sandbox', 'preview', 'console')) process.exit(1);

// In this process, so that a signal which stops it stops the command too.
const { register } = await import('tsx/esm/api');
register();
await import('../src/cli/main.ts');
