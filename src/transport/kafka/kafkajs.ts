// The only file that loads kafkajs. We use its protocol layer (connections, TLS, SASL, requests), and
// not its consumer and producer, whose faults docs/kafka.md lists. That layer is not public, which is
// why package.json pins the exact version.
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import type * as Public from 'kafkajs';
import type { KafkaConnection } from './options.js';

const load = createRequire(import.meta.url) as <T>(path: string) => T;

export interface RecordToWrite {
  key: string;
  /** Null deletes the key from a compacted topic. */
  value: Buffer | string | null;
  headers?: Record<string, string>;
  timestamp?: number;
}

export interface ProducerIdentity {
  transactionalId: string;
  producerId: string;
  producerEpoch: number;
}

export interface Address {
  host: string;
  port: number;
}

type Topics<Partition> = { topic: string; partitions: Partition[] }[];

/** The requests that we make, with the fields that we use. */
export interface Broker {
  connect(): Promise<void>;
  metadata(topics: string[]): Promise<{
    brokers: (Address & { nodeId: number })[];
    controllerId: number;
    topicMetadata: { topic: string; partitionMetadata: { partitionId: number; leader: number }[] }[];
  }>;
  createTopics(request: { topics: Public.ITopicConfig[]; timeout: number }): Promise<unknown>;
  describeConfigs(request: {
    resources: Public.ResourceConfigQuery[];
  }): Promise<Public.DescribeConfigResponse>;
  listOffsets(request: {
    isolationLevel: number;
    topics: Topics<{ partition: number; timestamp: number }>;
  }): Promise<{ responses: Topics<{ partition: number; offset: string }> }>;
  findGroupCoordinator(request: {
    groupId: string;
    coordinatorType: number;
  }): Promise<{ coordinator: Address }>;
  joinGroup(request: {
    groupId: string;
    memberId: string;
    sessionTimeout: number;
    rebalanceTimeout: number;
    groupProtocols: { name: string; metadata: Buffer }[];
  }): Promise<{ generationId: number; leaderId: string; memberId: string; members: Public.GroupMember[] }>;
  syncGroup(request: {
    groupId: string;
    memberId: string;
    generationId: number;
    groupAssignment: Public.GroupMemberAssignment[];
  }): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: { groupId: string; memberId: string; groupGenerationId: number }): Promise<unknown>;
  leaveGroup(request: { groupId: string; memberId: string }): Promise<unknown>;
  initProducerId(request: {
    transactionalId: string;
    transactionTimeout: number;
  }): Promise<Omit<ProducerIdentity, 'transactionalId'>>;
  addPartitionsToTxn(request: ProducerIdentity & { topics: Topics<number> }): Promise<unknown>;
  addOffsetsToTxn(request: ProducerIdentity & { groupId: string }): Promise<unknown>;
  txnOffsetCommit(
    request: ProducerIdentity & { groupId: string; topics: Topics<{ partition: number; offset: number }> },
  ): Promise<unknown>;
  endTxn(request: ProducerIdentity & { transactionResult: boolean }): Promise<unknown>;
  produce(
    request: Partial<ProducerIdentity> & {
      timeout: number;
      compression: number;
      topicData: Topics<{ partition: number; firstSequence?: number; messages: RecordToWrite[] }>;
    },
  ): Promise<unknown>;
  /** Gives the response as it came, for our own decoder. */
  fetchRaw(request: FetchRequest): Promise<Buffer>;
}

interface FetchRequest {
  maxWaitTime: number;
  maxBytes: number;
  topics: Topics<{ partition: number; fetchOffset: number; maxBytes: number }>;
}

interface Wire {
  requestQueue: { pending: unknown[]; scheduleCheckPendingRequests: () => void };
  send(exchange: { request: unknown; response: object }): Promise<Buffer>;
}

const BrokerClass = load<new (options: object) => Omit<Broker, 'fetchRaw'>>('kafkajs/src/broker');
const Pool = load<new (options: object) => { pool: Wire[] }>('kafkajs/src/network/connectionPool');
const fetchRequest = load<(fields: object) => unknown>('kafkajs/src/protocol/requests/fetch/v11/request');
const murmur2 = load<(key: string) => number>('kafkajs/src/producer/partitioners/default/murmur2');

export const { MemberMetadata, MemberAssignment } = load<typeof Public.AssignerProtocol>(
  'kafkajs/src/consumer/assignerProtocol',
);
export const { createErrorFromCode } = load<{ createErrorFromCode: (code: number) => Error }>(
  'kafkajs/src/protocol/error',
);

/** kafkajs logs requests, which may hold credentials. Its errors reach our log through their callers. */
const silence = { namespace: (): object => silence, debug() {}, info() {}, warn() {}, error() {} };
const rawResponse = { decode: (bytes: Buffer) => bytes, parse: (bytes: Buffer) => bytes };

export function createBroker(
  address: Address,
  sasl: KafkaConnection['sasl'],
  connectionTimeout: number,
  openSocket: (onConnect: () => void) => Socket,
): Broker {
  const connectionPool = new Pool({
    ...address,
    sasl,
    clientId: 'dcrs-planner',
    logger: silence,
    connectionTimeout,
    // Its own timeouts poll ten times a second, so the caller keeps the time.
    requestTimeout: 0,
    enforceRequestTimeout: false,
    socketFactory: ({ onConnect }: { onConnect: () => void }) => openSocket(onConnect),
  });
  const [wire] = connectionPool.pool;

  // Left alone, an empty queue sets itself a timer of 1 ms for ever.
  const queue = wire.requestQueue;
  const schedule = queue.scheduleCheckPendingRequests.bind(queue);
  queue.scheduleCheckPendingRequests = () => {
    if (queue.pending.length > 0) schedule();
  };

  const broker = new BrokerClass({ connectionPool, logger: silence, allowAutoTopicCreation: false });
  const fetchRaw = (fields: FetchRequest): Promise<Buffer> =>
    wire.send({ request: fetchRequest({ ...fields, replicaId: -1, minBytes: 1 }), response: rawResponse });
  return Object.assign(broker, { fetchRaw });
}

/** As Java's producer chooses it. */
export function partitionOf(key: string, partitions: number): number {
  return (murmur2(key) & 0x7fffffff) % partitions;
}

/** The protocol's name for an error that a broker answered with. */
export function errorType(error: unknown): string | undefined {
  const { type, errors } = error as { type?: string; errors?: unknown[] };
  return type ?? (errors ? errorType(errors[0]) : undefined);
}

/** Whether a broker answered, and said to ask again. */
export function isTransient(error: unknown): boolean {
  return errorType(error) !== undefined && (error as { retriable?: boolean }).retriable === true;
}
