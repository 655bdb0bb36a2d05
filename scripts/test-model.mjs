// `npm run test:model`: the long run of the model-based test, in two halves with a seed and a process each.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ensureDependencies } from './dependencies.mjs';
import { ROOT } from './process.mjs';

ensureDependencies();
const { MODEL_SEQUENCES = 100_000, MODEL_SEED = 20270110 } = process.env;
const args = ['node_modules/vitest/vitest.mjs', 'run', 'test/model', '-t', "on the TV's store"];
const halves = [0, 1].map((half) => {
  const share = { MODEL_SEQUENCES: Math.ceil(MODEL_SEQUENCES / 2), MODEL_SEED: Number(MODEL_SEED) + half };
  return once(
    spawn(process.execPath, args, { cwd: ROOT, stdio: 'inherit', env: { ...process.env, ...share } }),
    'exit',
  );
});
process.exitCode = (await Promise.all(halves)).every(([code]) => code === 0) ? 0 : 1;
