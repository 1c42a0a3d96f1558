import { TransportError } from '../transport.js';
import { errorType } from './kafkajs.js';
import { type Link, NoSuchTopic } from './link.js';
import type { KafkaOptions, Retention } from './options.js';

export interface Names {
  journal: string;
  state: string;
  inputs: string[];
  /** Also the start of every transactional id. */
  group: string;
}

type Settings = Record<string, string>;

const DEFAULT_PARTITIONS = 12;
const DAY_MS = 24 * 3600 * 1000;
const TOPIC_RESOURCE = 2;
const ROOMY = { 'max.message.bytes': `${16 << 20}` };
/** Kafka never compacts the segment being written, so small ones keep a cold start short at any age. */
const COMPACTED = {
  'cleanup.policy': 'compact',
  'segment.bytes': `${32 << 20}`,
  'segment.ms': `${DAY_MS / 24}`,
  'min.cleanable.dirty.ratio': '0.2',
};
const RETENTIONS: Record<Retention, Settings> = {
  latest: COMPACTED,
  all: { 'cleanup.policy': 'delete', 'retention.ms': '-1' },
  recent: {},
};
const JOURNAL = { 'cleanup.policy': 'delete', 'retention.ms': `${30 * DAY_MS}`, 'retention.bytes': '-1' };

export function namesOf({ prefix, inputs }: KafkaOptions): Names {
  return {
    journal: `${prefix}.journal`,
    state: `${prefix}.state`,
    inputs: inputs.map((input) => `${prefix}.${input}`),
    group: `${prefix}.planner`,
  };
}

/** Creates what is missing, if that is allowed, and refuses topics that would lose data. */
export async function prepareTopics(link: Link, options: KafkaOptions): Promise<void> {
  const names = namesOf(options);
  const { partitions = DEFAULT_PARTITIONS, log } = options;
  // One partition keeps even keyless events in the order in which they were sent.
  const wanted: [topic: string, partitions: number, settings: Settings][] = [
    [names.journal, partitions, JOURNAL],
    [names.state, partitions, COMPACTED],
    ...names.inputs.map((topic): [string, number, Settings] => [topic, 1, {}]),
    ...Object.entries(options.outputs).map(([name, retention]): [string, number, Settings] => [
      `${options.prefix}.${name}`,
      1,
      RETENTIONS[retention],
    ]),
  ];

  const missing: typeof wanted = [];
  for (const entry of wanted) {
    await link.partitionCount(entry[0]).catch((error: unknown) => {
      if (!(error instanceof NoSuchTopic)) throw error;
      missing.push(entry);
    });
  }
  if (missing.length > 0) {
    const list = missing.map(([topic]) => topic).join(', ');
    if (options.createTopics === false) {
      throw new TransportError(
        'topics-unfit',
        `These topics are missing, and creating topics is off: ${list}`,
      );
    }
    const connection = await link.any();
    const { brokers, controllerId } = await connection.call((broker) => broker.metadata([]));
    const replicationFactor = options.replicationFactor ?? Math.min(3, brokers.length);
    // Otherwise a write that only one broker holds would count as confirmed.
    const common = replicationFactor >= 3 ? { ...ROOMY, 'min.insync.replicas': '2' } : ROOMY;
    const topics = missing.map(([topic, numPartitions, settings]) => ({
      topic,
      numPartitions,
      replicationFactor,
      configEntries: Object.entries({ ...common, ...settings }).map(([name, value]) => ({ name, value })),
    }));
    const controller = await link.to(brokers.find(({ nodeId }) => nodeId === controllerId) ?? brokers[0]);
    await controller
      .call((broker) => broker.createTopics({ topics, timeout: 10_000 }))
      .then(() => log.info({ topics: list }, 'Created topics'))
      .catch((error: Error & { errors?: Error[] }) => {
        // Another replica may have been quicker.
        const cause = (error.errors ?? [error]).find((cause) => errorType(cause) !== 'TOPIC_ALREADY_EXISTS');
        if (cause) throw new TransportError('topics-unfit', `Cannot create ${list}: ${cause.message}`);
      });
  }
  await requirePolicy(link, names.state, 'compact');
  await requirePolicy(link, names.journal, 'delete');
}

async function requirePolicy(link: Link, topic: string, policy: string): Promise<void> {
  const resources = [{ type: TOPIC_RESOURCE, name: topic, configNames: ['cleanup.policy'] }];
  const described = await link
    .patiently(async () => (await link.any()).call((broker) => broker.describeConfigs({ resources })))
    .catch((error: unknown) => {
      // The check is a courtesy, and not worth an ACL of its own.
      if (errorType(error) !== 'TOPIC_AUTHORIZATION_FAILED') throw error;
    });
  const actual = described?.resources[0].configEntries[0].configValue ?? policy;
  if (actual !== policy) {
    throw new TransportError(
      'topics-unfit',
      `${topic} has cleanup.policy=${actual}, which loses data. Set it to ${policy}.`,
    );
  }
}
