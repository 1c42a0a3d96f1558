import { parentPort } from 'node:worker_threads';
import { runTask } from '../task.js';
import type { Assignment, Report } from './protocol.js';

const report = (message: Report): void => parentPort?.postMessage(message);
const isSet = (flag: Int32Array) => (): boolean => Atomics.load(flag, 0) === 1;

// A failure is left unhandled: it ends the thread, and the pool starts a clean one.
parentPort?.on('message', ({ stop, alone, ...task }: Assignment) => {
  void runTask(task, report, isSet(stop), isSet(alone)).then(() => report({ type: 'done' }));
});
