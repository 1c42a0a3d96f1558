import { reasonOf } from '../transport.js';
import { Bytes } from './bytes.js';
import { decompressorOf } from './codecs.js';

export interface KafkaRecord {
  offset: number;
  timestamp: number;
  key: string;
  value: Buffer | null;
  headers: Record<string, string> | undefined;
  /** It stands for a whole batch that could not be unpacked, and `value` says why. */
  unreadable?: true;
}

export interface AbortedTransaction {
  producerId: number;
  firstOffset: number;
}

interface BatchHead {
  firstOffset: number;
  lastOffset: number;
  attributes: number;
  firstTimestamp: number;
  maxTimestamp: number;
  producerId: number;
  count: number;
}

const CODEC = 0x07;
const APPEND_TIME = 0x08;
const TRANSACTIONAL = 0x10;
const CONTROL = 0x20;
const OFFSET_AND_LENGTH_BYTES = 12;

/**
 * The committed records of one partition's fetch, from offset `from` on, and where to fetch next.
 * `next` comes from batch heads, so it also passes markers and the empty batches that compaction leaves.
 */
export async function committedRecords(
  batches: Buffer,
  from: number,
  aborted: readonly AbortedTransaction[],
): Promise<{ records: KafkaRecord[]; next: number }> {
  const upcoming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<number>();
  const records: KafkaRecord[] = [];
  let next = from;

  for (const bytes = new Bytes(batches); bytes.left >= OFFSET_AND_LENGTH_BYTES;) {
    const firstOffset = bytes.int64();
    const length = bytes.int32();
    // The broker cuts the last batch at the size limit.
    if (length > bytes.left) break;
    const batch = new Bytes(bytes.take(length)!);
    const head = readHead(batch, firstOffset);
    next = Math.max(next, head.lastOffset + 1);

    while (upcoming.length > 0 && upcoming.at(-1)!.firstOffset <= head.lastOffset) {
      aborting.add(upcoming.pop()!.producerId);
    }
    if (head.attributes & CONTROL) aborting.delete(head.producerId);
    else if (head.count > 0 && !(head.attributes & TRANSACTIONAL && aborting.has(head.producerId))) {
      for (const record of await readRecords(batch, head)) if (record.offset >= from) records.push(record);
    }
  }
  return { records, next };
}

function readHead(batch: Bytes, firstOffset: number): BatchHead {
  const magic = batch.skip(4).int8();
  if (magic !== 2)
    throw new Error(`Offset ${firstOffset} has message format ${magic}; only format 2 is read`);
  return {
    firstOffset,
    attributes: batch.skip(4).int16(),
    lastOffset: firstOffset + batch.int32(),
    firstTimestamp: batch.int64(),
    maxTimestamp: batch.int64(),
    producerId: batch.int64(),
    count: batch.skip(6).int32(),
  };
}

async function readRecords(batch: Bytes, head: BatchHead): Promise<KafkaRecord[]> {
  const decompress = decompressorOf(head.attributes & CODEC);
  try {
    const bytes = new Bytes(await decompress(batch.take(batch.left)!));
    return bytes.list(head.count, () => readRecord(bytes, head));
  } catch (error) {
    const value = Buffer.from(`Offsets ${head.firstOffset} to ${head.lastOffset}: ${reasonOf(error)}`);
    const { lastOffset: offset, maxTimestamp: timestamp } = head;
    return [{ offset, timestamp, key: '', value, headers: undefined, unreadable: true }];
  }
}

function readRecord(bytes: Bytes, head: BatchHead): KafkaRecord {
  bytes.varint();
  const createdAt = head.firstTimestamp + bytes.skip(1).varint();
  const offset = head.firstOffset + bytes.varint();
  const key = bytes.text(bytes.varint());
  const value = bytes.take(bytes.varint());
  const count = bytes.varint();
  const header = (): [string, string] => [bytes.text(bytes.varint()), bytes.text(bytes.varint())];
  const headers = count > 0 ? Object.fromEntries(bytes.list(count, header)) : undefined;
  return {
    offset,
    timestamp: head.attributes & APPEND_TIME ? head.maxTimestamp : createdAt,
    key,
    value,
    headers,
  };
}
