// Compares the types in lib/ with the reports in api/. With `--update`, it rewrites the reports.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { fail, ROOT } from './process.mjs';

/** The sandbox's entry for Node holds all of its entry for browsers. */
const ENTRIES = {
  library: 'lib/index.d.ts',
  ui: 'lib/ui/index.d.ts',
  vite: 'lib/vite/index.d.ts',
  sandbox: 'lib/sandbox/node.d.ts',
  server: 'lib/server/index.d.ts',
};
const update = process.argv.includes('--update');

function matchesReport([name, entry]) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: join(ROOT, entry),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            strict: true,
            target: 'es2022',
            module: 'nodenext',
            types: [],
            skipLibCheck: true,
          },
          files: [entry],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(ROOT, 'api'),
        reportTempFolder: join(ROOT, '.cache/api'),
        // A type that a public one mentions is a promise too, exported or not.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
  return Extractor.invoke(config, {
    localBuild: update,
    printApiReportDiff: true,
    messageCallback(message) {
      message.handled = ['console-preamble', 'console-compiler-version-notice'].includes(message.messageId);
    },
  }).succeeded;
}

mkdirSync(join(ROOT, 'api'), { recursive: true });
if (Object.entries(ENTRIES).map(matchesReport).includes(false)) {
  fail(
    'The public API is not what api/ records. If the change is meant, run `npm run api` and commit the reports.',
  );
}
console.log('The public API is what api/ records.');
