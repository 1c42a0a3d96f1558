import { parentPort } from 'node:worker_threads';

parentPort.on('message', ({ sabotage }) => {
  if (sabotage === 'crash') process.exit(70);
  if (sabotage === 'hang') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
});
