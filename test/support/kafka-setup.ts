// Vitest's global setup for *.kafka.test.ts: finds or starts a real broker and names it in KAFKA_BROKERS.
import { canRunLocalBroker } from '../../scripts/kafka/jars.js';
import { LocalBroker } from '../../scripts/kafka/local-broker.js';

async function fromMaven() {
  const broker = await LocalBroker.create();
  await broker.start();
  return { address: broker.address, stop: () => broker.destroy() };
}

async function fromContainer() {
  const { KafkaContainer } = await import('@testcontainers/kafka');
  const container = await new KafkaContainer('confluentinc/cp-kafka:7.9.0').withKraft().start();
  return { address: `${container.getHost()}:${container.getMappedPort(9093)}`, stop: () => container.stop() };
}

export default async function setup() {
  if (process.env.KAFKA_BROKERS) return;
  const failures = [];
  for (const start of canRunLocalBroker() ? [fromMaven, fromContainer] : [fromContainer]) {
    try {
      const { address, stop } = await start();
      process.env.KAFKA_BROKERS = address;
      return async () => void (await stop());
    } catch (error) {
      failures.push((error as Error).message);
    }
  }
  const advice = `Set KAFKA_BROKERS, or install Java 17 and Maven, or Docker.\n${failures.join('\n')}`;
  if (process.env.CI) throw new Error(`No Kafka broker. ${advice}`);
  const rule = '!'.repeat(78);
  console.error(`\n${rule}\nNO KAFKA BROKER: THE KAFKA SUITES ARE SKIPPED.\n${advice}\n${rule}\n`);
}
