import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Consumer, type ConsumerRunConfig, type Kafka, type Producer } from 'kafkajs';

interface RigOptions {
  brokers: string;
  plantFile: string;
  plants: number;
  timeLimit: number;
}

const PATIENCE_MS = 30 * 60_000;

export async function until(done: () => unknown, everyMs = 250) {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await done())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${done}`);
    await sleep(everyMs);
  }
}

/** `dcrs run` in a process of its own with many copies of one plant, and plain kafkajs clients around it. */
export class Rig {
  readonly prefix = `load-${randomUUID().slice(0, 8)}`;
  readonly kafka: Kafka;
  private readonly producer: Producer;
  private readonly plant;
  /** Each plant's current period. */
  private readonly periods: number[];
  /** How many each plant was sent. */
  private readonly forecasts: number[];
  private daemon?: ChildProcess;
  private url = '';
  private serial = 0;

  constructor(readonly options: RigOptions) {
    this.kafka = new kafkajs.Kafka({
      brokers: options.brokers.split(','),
      logLevel: kafkajs.logLevel.NOTHING,
    });
    this.producer = this.kafka.producer();
    const plant = JSON.parse(readFileSync(options.plantFile, 'utf8'));
    // Demand goes on for ever, so that late windows are as hard as the first.
    const parts = plant.parts.map((part) => ({ ...part, demand: Math.max(...[part.demand].flat()) >> 1 }));
    this.plant = { ...plant, parts };
    this.periods = new Array(options.plants).fill(1);
    this.forecasts = new Array(options.plants).fill(0);
  }

  async open() {
    await this.start();
    await this.producer.connect();
    for (const index of this.periods.keys())
      await this.send('control', [
        this.event(index, 'plant.defined', { ...this.plant, id: `plant-${index}` }),
      ]);
    await until(async () => (await this.metrics()).count('dcrs_plan_version') === this.options.plants, 1000);
  }

  async close() {
    await this.producer.disconnect();
    await this.stop();
  }

  async start() {
    const { brokers, timeLimit } = this.options;
    const flags = [
      '--brokers',
      brokers,
      '--prefix',
      this.prefix,
      '--time-limit',
      `${timeLimit}`,
      '--port',
      '0',
    ];
    this.url = '';
    this.daemon = spawn(process.execPath, ['dist/cli/main.js', 'run', ...flags], {
      env: { ...process.env, DCRS_RESOLVE_CRON: 'off' },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    createInterface(this.daemon.stderr).on('line', (line) => {
      this.url ||= /"url":"(.*?)"/.exec(line)?.[1] ?? '';
      if (!line.startsWith('{"level":"info"')) console.error(line);
    });
    await until(async () => {
      if (this.daemon.exitCode !== null) throw new Error('The daemon has stopped.');
      return this.url && (await fetch(`${this.url}/readyz`)).ok;
    });
  }

  async stop() {
    if (this.daemon?.kill('SIGTERM')) await once(this.daemon, 'exit');
  }

  async metrics() {
    const lines = (await (await fetch(`${this.url}/metrics`)).text()).split('\n');
    const values = (name: string) =>
      lines.filter((line) => line.startsWith(name)).map((line) => Number(line.slice(line.lastIndexOf(' '))));
    return {
      count: (name: string) => values(name).length,
      sum: (name: string) => values(name).reduce((total, value) => total + value, 0),
    };
  }

  /** Waits until every event sent so far is taken and planned. */
  async settle() {
    let quiet = 0;
    await until(async () => {
      const { sum } = await this.metrics();
      if (sum('dcrs_rejections_total') + sum('dcrs_solves_total{outcome="failed"}') > 0)
        throw new Error('An event was rejected or a solve failed, so the figures would mean nothing.');
      quiet = sum('dcrs_plan_stale_seconds') + sum('dcrs_consumer_lag_records') === 0 ? quiet + 1 : 0;
      return quiet >= 3;
    }, 1000);
  }

  /** A forecast within the window that differs from the one before, so that it always changes the plant. */
  forecast(index: number) {
    const turn = this.forecasts[index]++;
    const { id: part, demand } = this.plant.parts[turn % this.plant.parts.length];
    const period = this.periods[index] + 1 + (turn % (this.plant.horizon.window - 1));
    return this.event(index, 'demand.set', { part, period, quantity: demand + 1 + (turn % 53) });
  }

  closing(index: number) {
    return this.event(index, 'period.closed', { period: this.periods[index]++ });
  }

  record(topic: string, events: { subject: string }[]) {
    const messages = events.map((event) => ({ key: event.subject, value: JSON.stringify(event) }));
    return { topic: `${this.prefix}.${topic}`, messages };
  }

  async send(topic: string, events: { subject: string }[]) {
    await this.producer.send(this.record(topic, events));
  }

  /** A consumer that has joined its group. It reads the topic from the start. */
  async consume(topic: string, handlers: ConsumerRunConfig): Promise<Consumer> {
    const consumer = this.kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 });
    await consumer.connect();
    await consumer.subscribe({ topic: `${this.prefix}.${topic}`, fromBeginning: true });
    await consumer.run(handlers);
    return consumer;
  }

  private event(index: number, type: string, data: object) {
    return { id: `e${this.serial++}`, type: `dcrs.${type}`, subject: `plant-${index}`, data };
  }
}
