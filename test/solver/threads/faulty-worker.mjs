// A solver thread that crashes or hangs when the plant's id says so, and otherwise works.
import { parentPort } from 'node:worker_threads';
import '../../../dist/solver/threads/worker.js';

parentPort.prependListener('message', ({ problem, index }) => {
  if (problem.plant === 'crash' || (problem.plant === 'crash one lane' && index === 1))
    throw new Error('out of memory');
  if (problem.plant === 'exit') process.exit(7);
  if (problem.plant === 'hang' || (problem.plant === 'hang one lane' && index === 1)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
});
