// `npm run test:model`: the long run of the model-based test.
import { ensureDependencies } from './dependencies.mjs';
import { runNode } from './process.mjs';

ensureDependencies();
process.env.MODEL_SEQUENCES ??= '100000';
const passed = runNode('node_modules/vitest/vitest.mjs', 'run', 'test/model', '-t', "on the TV's store");
process.exitCode = passed ? 0 : 1;
