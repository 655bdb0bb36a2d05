import { afterAll } from 'vitest';
import { removeTempDirs } from './temp-dir.js';

// Vitest kills its workers, so they never reach their `exit` event.
afterAll(removeTempDirs);
