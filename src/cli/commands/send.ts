import { type Command, InvalidArgumentError, Option } from 'commander';
import { formatFault } from '../../files/input-error.js';
import type { EventOptions, FileEvent } from '../../files/load-events.js';
import { counted, printable, quoted } from '../../files/printable.js';
import { EVENT_LIMITS } from '../../horizon/event-limits.js';
import { examples } from '../options.js';

interface Options extends EventOptions {
  subject?: string;
  url?: URL;
  brokers?: string;
  prefix?: string;
  config?: string;
  dryRun?: true;
}

export function register(program: Command): void {
  program
    .command('send')
    .description('publish a file of events to Kafka or to a daemon; sending it twice does no harm')
    .argument('<events>', 'JSON Lines, CSV, .xlsx, a JSON or YAML list, or - for standard input')
    .addOption(
      new Option('--url <url>', 'a daemon (default without brokers: the host and port of the settings)')
        .argParser(httpUrl)
        .conflicts('brokers'),
    )
    .option('--brokers <list>', 'Kafka brokers, as host:port,host:port')
    .option('--prefix <prefix>', 'start of the topic names')
    .option('--config <file>', 'settings file, for TLS, SASL and the token')
    .option('--subject <plant>', 'the plant of events that name none')
    .option('--type <type>', 'the type of events that name none')
    .option('--batch <name>', 'send a changed file as the same batch, so that only its new rows count')
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2027').choices(['dmy', 'mdy']))
    .option('--time-zone <zone>', 'IANA zone of each time without an offset', timeZone)
    .option('--dry-run', 'print the events as JSON Lines, and send nothing')
    .addHelpText(
      'after',
      examples(
        'dcrs send events.jsonl --brokers localhost:9092',
        'dcrs send orders.csv --subject gearbox-works --type demand.added',
        'dcrs send orders.csv --url https://planner.example.com --batch week-14',
      ),
    )
    .action(send);
}

function httpUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  throw new InvalidArgumentError('Expected an address without a password, such as http://127.0.0.1:9464.');
}

function timeZone(text: string): string {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: text }).resolvedOptions().timeZone;
  } catch {
    throw new InvalidArgumentError('Expected an IANA time zone, such as Europe/London.');
  }
}

async function send(file: string, options: Options): Promise<void> {
  const { parseEventFile } = await import('../../files/load-events.js');
  const { readBytes } = await import('../../files/read-text.js');
  const { events, batch } = await parseEventFile(file, await readBytes(file), {
    ...options,
    plant: options.subject,
  });
  for (const warning of warningsAbout(events)) console.error(`warning: ${warning}`);
  if (options.dryRun) return void process.stdout.write(events.map(({ text }) => `${text}\n`).join(''));
  if (events.length === 0) return console.log(`${printable(file)} holds no events.`);

  const destination = await deliver(events, options);
  console.log(`Sent ${counted(events.length, 'event')} to ${destination}.`);
  if (batch !== undefined && options.batch === undefined) {
    console.log(
      `If you correct or extend this file, send it with --batch ${batch}, so that no row counts twice.`,
    );
  }
}

async function deliver(
  events: readonly FileEvent[],
  { url, config, brokers, prefix }: Options,
): Promise<string> {
  const { loadSettings } = await import('../../daemon/load-settings.js');
  const { settings } = await loadSettings({ config, brokers, prefix }, process.env);
  if (url || settings.brokers.length === 0) {
    const { postEvents } = await import('../post-events.js');
    const host = /^(0\.0\.0\.0|::)$/.test(settings.host) ? '127.0.0.1' : settings.host;
    const daemon = url ?? new URL(`http://${host.includes(':') ? `[${host}]` : host}:${settings.port}`);
    await postEvents(daemon, settings.token?.reveal(), events);
    return daemon.origin;
  }
  const { kafkaConnectionOf } = await import('../../daemon/open-transport.js');
  const { EVENT_TYPES } = await import('../../horizon/events.js');
  const { sendToKafka } = await import('../../transport/kafka/send.js');
  await sendToKafka(
    await kafkaConnectionOf(settings),
    events.map(({ event, text }) => ({
      topic: `${settings.prefix}.${EVENT_TYPES[event.type].topic}`,
      key: event.subject,
      value: text,
    })),
  );
  return `Kafka at ${settings.brokers.join(', ')}`;
}

/** Where the daemon's memory of ids would not do what the sender expects. */
function* warningsAbout(events: readonly FileEvent[]): Generator<string> {
  const plants = new Map<string, Map<string, FileEvent>>();
  for (const current of events) {
    const { subject, source, id } = current.event;
    const seen = plants.get(subject) ?? plants.set(subject, new Map()).get(subject)!;
    const key = JSON.stringify([source, id]);
    const earlier = seen.get(key);
    if (!earlier) seen.set(key, current);
    else if (earlier.text !== current.text) {
      yield formatFault({
        ...current.place,
        message: `this will be ignored, since line ${earlier.line} has its id, ${quoted(id)}`,
      });
    }
  }
  for (const [plant, { size }] of plants) {
    if (size <= EVENT_LIMITS.rememberedEvents) continue;
    yield printable(
      `${quoted(plant)} remembers ${counted(EVENT_LIMITS.rememberedEvents, 'id')}, so do not send these ${counted(size, 'event')} twice`,
    );
  }
}
