import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { Decompress } from 'fzstd';

interface Codec {
  decompress(bytes: Buffer): Promise<Buffer>;
}

/** gzip and zstd can turn one small batch into more than the process has memory for. */
const MAX_UNPACKED_BYTES = 256 << 20;

const load = createRequire(import.meta.url) as <T>(path: string) => T;

function unzstd(bytes: Buffer): Buffer {
  const chunks: Buffer[] = [];
  let length = 0;
  new Decompress((chunk) => {
    if ((length += chunk.length) > MAX_UNPACKED_BYTES)
      throw new RangeError('It unpacks to more than 256 MiB');
    chunks.push(Buffer.from(chunk));
  }).push(bytes, true);
  return Buffer.concat(chunks);
}

/** By the codec's number in a batch's attributes. Loading throws apart from unpacking: that is our fault, not the batch's. */
export function decompressorOf(codec: number): (bytes: Buffer) => Buffer | Promise<Buffer> {
  switch (codec) {
    case 0:
      return (bytes) => bytes;
    case 1:
      return (bytes) => promisify(gunzip)(bytes, { maxOutputLength: MAX_UNPACKED_BYTES, chunkSize: 1 << 16 });
    case 2: {
      const snappy = load<() => Codec>('kafkajs-snappy')();
      return (bytes) => snappy.decompress(bytes);
    }
    case 3: {
      // Native code, so it is loaded only where a producer uses it.
      const lz4 = new (load<new () => Codec>('@2l/kafkajs-lz4'))();
      return (bytes) => lz4.decompress(bytes);
    }
    case 4:
      return unzstd;
    default:
      throw new Error(`A producer uses compression codec ${codec}, which this release does not know`);
  }
}
