// `npm run test:model`: the long run of the model-based test. Each batch has a seed and a process of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { ensureDependencies } from './dependencies.mjs';
import { ROOT } from './process.mjs';

/** A failure ends only its own batch, and takes minutes to replay. */
const BATCH = 5000;

ensureDependencies();
const { MODEL_SEQUENCES = 100_000, MODEL_SEED = 20270110 } = process.env;
const args = ['node_modules/vitest/vitest.mjs', 'run', 'test/model', '-t', "on the TV's store"];
const batches = Array.from({ length: Math.ceil(MODEL_SEQUENCES / BATCH) }, (_, index) => ({
  MODEL_SEQUENCES: Math.min(BATCH, MODEL_SEQUENCES - index * BATCH),
  MODEL_SEED: Number(MODEL_SEED) + index,
}));
const waiting = [...batches];
const failedSeeds = [];

async function runWaitingBatches() {
  for (let batch = waiting.shift(); batch; batch = waiting.shift()) {
    const run = spawn(process.execPath, args, {
      cwd: ROOT,
      stdio: 'inherit',
      env: { ...process.env, ...batch },
    });
    const [code] = await once(run, 'exit');
    if (code !== 0) failedSeeds.push(batch.MODEL_SEED);
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, runWaitingBatches));
console.log(`${batches.length - failedSeeds.length} of ${batches.length} batches passed.`);
if (failedSeeds.length > 0) console.error(`These seeds failed: ${failedSeeds.join(', ')}`);
process.exitCode = batches.length > 0 && failedSeeds.length === 0 ? 0 : 1;
