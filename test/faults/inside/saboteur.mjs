// Loaded into the real daemon with --import. On an order from the suite it strikes at an exact
// moment, which nothing outside the process could hit, and says so on standard output.
import { writeSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { Socket } from 'node:net';
import threads from 'node:worker_threads';
import { removeGuard } from './guards.mjs';

let order;
process.on('message', (next) => {
  if (order) writeSync(1, 'spared\n');
  order = next.at && next;
});
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.channel.unref();

/** Gives the standing order, once, if it is meant for this moment. */
function claim(at, fits = () => true) {
  if (order?.at !== at || !fits(order)) return undefined;
  const claimed = order;
  order = undefined;
  writeSync(1, 'struck\n');
  return claimed;
}

const { write } = Socket.prototype;
Socket.prototype.write = function (bytes, ...rest) {
  const isRequest = ({ apiKey, naming }) =>
    Buffer.isBuffer(bytes) && bytes.length > 8 && bytes.readInt16BE(4) === apiKey && bytes.includes(naming);
  const claimed = claim('request', isRequest);
  if (!claimed) return write.call(this, bytes, ...rest);
  if (claimed.delivered) write.call(this, bytes, ...rest);
  if (claimed.blow === 'cut') return Boolean(this.destroy(new Error('cut by the fault suite')));
  process.kill(process.pid, claimed.blow);
  return claimed.delivered || write.call(this, bytes, ...rest);
};

const handle = await open(new URL(import.meta.url));
const FileHandle = Object.getPrototypeOf(handle);
await handle.close();
const writeFile = FileHandle.write;
FileHandle.write = async function (bytes, offset, length, position) {
  const claimed = claim('write', ({ naming }) => bytes.subarray(0, 50).includes(naming));
  if (!claimed) return writeFile.call(this, bytes, offset, length, position);
  await writeFile.call(this, bytes, offset, Math.floor(length * claimed.share), position);
  process.kill(process.pid, 'SIGKILL');
};

threads.Worker = class extends threads.Worker {
  constructor(_script, options) {
    super(new URL('solver-thread.mjs', import.meta.url), options);
  }

  postMessage(assignment) {
    super.postMessage({ ...assignment, sabotage: claim('solve')?.blow });
  }
};
syncBuiltinESMExports();

if (process.env.FAULTS_WITHOUT) await removeGuard(process.env.FAULTS_WITHOUT);
