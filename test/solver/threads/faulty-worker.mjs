// A solver thread that crashes or hangs when the plant's id says so, and otherwise works.
import { parentPort } from 'node:worker_threads';
import { runLane } from '../../../dist/solver/lane.js';

const report = (message) => parentPort.postMessage(message);

parentPort.on('message', ({ stop, ...lane }) => {
  const struck = (fault) => [fault, lane.index === 1 && `${fault} one lane`].includes(lane.problem.plant);
  if (struck('crash')) throw new Error('out of memory');
  if (struck('exit')) process.exit(7);
  if (struck('hang')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  void runLane(lane, report, () => Atomics.load(stop, 0) === 1).then(() => report({ type: 'done' }));
});
