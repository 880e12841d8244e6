import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { MOST_WORKERS, type Platform, workerDeath } from '../runtime/pool';

/** The build puts the worker beside this file. */
const SOLVER_FILE = 'solver.js';

export function nodePlatform(
  workerCount = Math.min(MOST_WORKERS, availableParallelism()),
  solver = new URL(SOLVER_FILE, import.meta.url),
): Platform {
  return {
    workerCount,
    spawn(onCrash) {
      const worker = new Worker(solver).on('error', (error) => onCrash(workerDeath(error.message)));
      return { endpoint: nodeEndpoint(worker), terminate: () => void worker.terminate() };
    },
  };
}
