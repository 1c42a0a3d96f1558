import type { Broker, ProducerIdentity } from './kafkajs.js';
import { byTopic, type Link, type TopicPartition } from './link.js';
import { type Placed, produce, type Sequencer } from './produce.js';
import type { Cursor } from './reader.js';

/** After this long the broker aborts a dead writer's transaction, should nobody have fenced it before. */
const TRANSACTION_TIMEOUT_MS = 20_000;

/**
 * The one writer with a transactional id. After any error it must be thrown away: whether that
 * commit took place is unknown, and only fencing again and restoring finds out.
 */
export class FencedWriter implements Sequencer {
  private readonly sequences = new Map<string, number>();

  private constructor(
    private readonly link: Link,
    private readonly groupId: string,
    readonly identity: ProducerIdentity,
  ) {}

  /** On return every earlier writer with this id is shut out, and its last transaction is decided. */
  static async fence(link: Link, groupId: string, transactionalId: string): Promise<FencedWriter> {
    const { producerId, producerEpoch } = await link.patiently(async () => {
      const coordinator = await link.coordinator('transaction', transactionalId);
      const request = { transactionalId, transactionTimeout: TRANSACTION_TIMEOUT_MS };
      return coordinator.call((broker) => broker.initProducerId(request));
    });
    return new FencedWriter(link, groupId, { transactionalId, producerId, producerEpoch });
  }

  claim({ topic, partition }: TopicPartition, count: number): number {
    const first = this.sequences.get(`${partition} ${topic}`) ?? 0;
    this.sequences.set(`${partition} ${topic}`, (first + count) % 2 ** 31);
    return first;
  }

  /** Writes the records and the group's offsets in one transaction. */
  async commit(records: readonly Placed[], offsets: readonly Cursor[]): Promise<void> {
    const { identity, groupId } = this;
    const topics = byTopic(records, ({ partition }) => partition).map(({ topic, partitions }) => ({
      topic,
      partitions: [...new Set(partitions)],
    }));
    await this.tell('transaction', (broker) => broker.addPartitionsToTxn({ ...identity, topics }));
    await produce(this.link, records, this);
    if (offsets.length > 0) {
      const topics = byTopic(offsets, ({ partition, offset }) => ({ partition, offset }));
      await this.tell('transaction', (broker) => broker.addOffsetsToTxn({ ...identity, groupId }));
      await this.tell('group', (broker) => broker.txnOffsetCommit({ ...identity, groupId, topics }));
    }
    await this.tell('transaction', (broker) => broker.endTxn({ ...identity, transactionResult: true }));
  }

  private async tell(
    type: 'group' | 'transaction',
    request: (broker: Broker) => Promise<unknown>,
  ): Promise<void> {
    const id = type === 'group' ? this.groupId : this.identity.transactionalId;
    await this.link.patiently(async () => (await this.link.coordinator(type, id)).call(request));
  }
}
