import { promisify } from 'node:util';
import { gunzipSync, gzip } from 'node:zlib';

/** A key's state as it is stored. */
export interface Snapshot {
  /** The journal offset from which the key's messages are not in it yet. */
  position: number;
  packed: Buffer;
}

export function pack(state: Buffer): Promise<Buffer> {
  return promisify(gzip)(state, { level: 1 });
}

export function unpack(snapshot: Snapshot): Buffer {
  return gunzipSync(snapshot.packed);
}
