// `npm run kafka [-- --port N]`: a local Apache Kafka until Ctrl-C. Its data is deleted when it stops.
import { parseArgs } from 'node:util';
import { canRunLocalBroker } from './kafka/jars.js';
import { LocalBroker } from './kafka/local-broker.js';

function fail(message: string, code: number): never {
  console.error(message);
  process.exit(code);
}

const { values } = parseArgs({ options: { port: { type: 'string', default: '9092' } } });
const port = Number(values.port);
if (!Number.isInteger(port) || port < 1 || port > 65535) fail('--port takes a number from 1 to 65535.', 2);
if (!canRunLocalBroker()) fail('The local broker needs Java 17 or later and Maven (mvn) on the PATH.', 1);

const broker = await LocalBroker.create({ port });
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.once(signal, () => void broker.destroy().then(() => process.exit(0)));
}
try {
  await broker.start();
} catch (error) {
  await broker.destroy();
  const { message } = error as Error;
  fail(
    message.includes('already in use')
      ? `Port ${port} is in use. Choose another: npm run kafka -- --port N`
      : message,
    1,
  );
}
console.log(`Kafka is listening on ${broker.address}. Ctrl-C stops it and deletes its data.

  npx dcrs run --brokers ${broker.address} --plant config/plants/paper.json
  KAFKA_BROKERS=${broker.address} npm test`);
