import { setTimeout as sleep } from 'node:timers/promises';
import { Connection } from './connection.js';
import { type Address, errorType, isTransient } from './kafkajs.js';
import type { KafkaConnection } from './options.js';

export interface TopicPartition {
  topic: string;
  partition: number;
}

const METADATA_AGE_MS = 15_000;
const PATIENCE_MS = 10_000;
const COORDINATOR_TYPES = { group: 0, transaction: 1 };
const TIMESTAMPS = { start: -2, end: -1 };

/** Brokers also say this of a topic that was created a moment ago, so it is worth asking again. */
export class NoSuchTopic extends Error {
  readonly type = 'UNKNOWN_TOPIC_OR_PARTITION';
  readonly retriable = true;
}

function parseAddress(text: string): Address {
  const [, bracketed, plain, port = '9092'] = /^(?:\w+:\/\/)?(?:\[(.*)\]|(.*?))(?::(\d+))?$/s.exec(
    text.trim(),
  )!;
  return { host: bracketed ?? plain, port: Number(port) };
}

/** Puts partitions in the shape that most requests take. */
export function byTopic<T extends TopicPartition, P>(
  items: Iterable<T>,
  describe: (item: T) => P,
): { topic: string; partitions: P[] }[] {
  const topics = new Map<string, P[]>();
  for (const item of items) {
    const partitions = topics.get(item.topic) ?? [];
    topics.set(item.topic, partitions);
    partitions.push(describe(item));
  }
  return [...topics].map(([topic, partitions]) => ({ topic, partitions }));
}

/**
 * One connection to each broker that is needed, and what is known of who leads what.
 * A broker answers a connection's requests in turn, so whatever waits long has a link of its own.
 */
export class Link {
  private readonly connections = new Map<string, Connection>();
  private readonly leaders = new Map<string, { at: number; addresses: Address[] }>();
  private readonly coordinators = new Map<string, Address>();
  private closed = false;

  constructor(private readonly settings: KafkaConnection) {}

  async to(address: Address): Promise<Connection> {
    if (this.closed) throw new Error('The link to Kafka is closed');
    const name = `${address.host}:${address.port}`;
    let connection = this.connections.get(name);
    if (!connection || connection.lost) {
      connection = new Connection({ host: address.host, port: address.port }, this.settings);
      this.connections.set(name, connection);
    }
    await connection.ready;
    return connection;
  }

  /** A broker that we are connected to, or else the first of the given ones to answer. */
  async any(): Promise<Connection> {
    const open = [...this.connections.values()].filter((connection) => !connection.lost);
    const candidates =
      open.length > 0
        ? open.map((connection) => connection.ready.then(() => connection))
        : this.settings.brokers.map((broker) => this.to(parseAddress(broker)));
    return Promise.any(candidates).catch((error: AggregateError) => Promise.reject(error.errors[0] as Error));
  }

  async partitionCount(topic: string): Promise<number> {
    return (await this.leadersOf(topic)).length;
  }

  async byLeader<T extends TopicPartition>(items: Iterable<T>): Promise<Map<Connection, T[]>> {
    const groups = new Map<Connection, T[]>();
    for (const item of items) {
      const leader = (await this.leadersOf(item.topic))[item.partition];
      if (!leader) throw new Error(`Partition ${item.partition} of ${item.topic} has no leader`);
      const connection = await this.to(leader);
      groups.set(connection, [...(groups.get(connection) ?? []), item]);
    }
    return groups;
  }

  async coordinator(type: keyof typeof COORDINATOR_TYPES, id: string): Promise<Connection> {
    let address = this.coordinators.get(`${type} ${id}`);
    if (!address) {
      const request = { groupId: id, coordinatorType: COORDINATOR_TYPES[type] };
      address = (await (await this.any()).call((broker) => broker.findGroupCoordinator(request))).coordinator;
      this.coordinators.set(`${type} ${id}`, address);
    }
    return this.to(address);
  }

  /** By partition. `end` counts the records of open transactions too. */
  offsets(topic: string, partitions: number[], which: keyof typeof TIMESTAMPS): Promise<Map<number, number>> {
    return this.patiently(async () => {
      const offsets = new Map<number, number>();
      const groups = await this.byLeader(partitions.map((partition) => ({ topic, partition })));
      for (const [connection, group] of groups) {
        const topics = byTopic(group, ({ partition }) => ({ partition, timestamp: TIMESTAMPS[which] }));
        const { responses } = await connection.call((broker) =>
          broker.listOffsets({ isolationLevel: 0, topics }),
        );
        for (const { partition, offset } of responses[0].partitions) offsets.set(partition, Number(offset));
      }
      return offsets;
    });
  }

  async offset({ topic, partition }: TopicPartition, which: keyof typeof TIMESTAMPS): Promise<number> {
    return (await this.offsets(topic, [partition], which)).get(partition)!;
  }

  /**
   * Asks again while a broker answers "not yet" or "not me". A request that got no answer is never
   * repeated here, as it may still be carried out.
   */
  async patiently<T>(attempt: () => Promise<T>): Promise<T> {
    const deadline = performance.now() + PATIENCE_MS;
    for (let pause = 2; ; pause = Math.min(2 * pause, 250)) {
      try {
        return await attempt();
      } catch (error) {
        if (errorType(error) !== 'CONCURRENT_TRANSACTIONS') this.forgetLeaders();
        if (!isTransient(error) || performance.now() > deadline) throw error;
      }
      await sleep(pause);
    }
  }

  forgetLeaders(): void {
    this.leaders.clear();
    this.coordinators.clear();
  }

  close(): void {
    this.closed = true;
    for (const connection of this.connections.values()) connection.close();
  }

  private async leadersOf(topic: string): Promise<Address[]> {
    const known = this.leaders.get(topic);
    if (known && performance.now() - known.at < METADATA_AGE_MS) return known.addresses;
    const connection = await this.any();
    const { brokers, topicMetadata } = await connection
      .call((broker) => broker.metadata([topic]))
      .catch((error: Error) => {
        if (errorType(error) === 'UNKNOWN_TOPIC_OR_PARTITION')
          throw new NoSuchTopic(`There is no topic ${topic}.`);
        if (!connection.lost) error.message = `Topic ${topic}: ${error.message}`;
        throw error;
      });
    const addresses: Address[] = [];
    for (const { partitionId, leader } of topicMetadata[0].partitionMetadata) {
      addresses[partitionId] = brokers.find(({ nodeId }) => nodeId === leader)!;
    }
    this.leaders.set(topic, { at: performance.now(), addresses });
    return addresses;
  }
}
