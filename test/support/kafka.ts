import { execFile, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';

/** The broker that kafka-setup.ts found. Empty if there is none: use `describe.skipIf(!brokers.length)`. */
export const brokers = process.env.KAFKA_BROKERS?.split(',').filter(Boolean) ?? [];

/** Tests share a broker, so each takes topics of its own. */
export const uniquePrefix = () => `test-${randomBytes(5).toString('hex')}`;

/** Passes `found` through. A missing tool fails in CI, and elsewhere says loudly that tests are skipped. */
export function needs(tool: string, found: boolean) {
  if (!found && process.env.CI) throw new Error(`${tool} is missing, and CI must not skip its tests.`);
  if (!found) console.error(`!!! ${tool} is missing: THE TESTS THAT NEED IT ARE SKIPPED.`);
  return found;
}

export const hasKcat = () => needs('kcat', spawnSync('kcat', ['-V']).status === 0);

/** Runs a program with `input` on its standard input, and gives its standard output. */
export function pipe(command: string, args: string[], input = '') {
  return new Promise<string>((resolve, reject) => {
    const child = execFile(
      command,
      args,
      { maxBuffer: 1 << 29, timeout: 120_000, killSignal: 'SIGKILL' },
      (error, stdout) => (error ? reject(error) : resolve(stdout)),
    );
    child.stdin!.on('error', () => {}).end(input);
  });
}

/** Produces one record a line with kcat. */
export async function kcatSend(topic: string, lines: string[], flags: string[] = [], at = brokers) {
  await pipe('kcat', ['-P', '-b', at.join(), '-t', topic, ...flags], lines.join('\n') + '\n');
}

/** A topic's committed records so far, read by librdkafka and so by none of our own code. */
export async function kcatRead(topic: string, at = brokers) {
  const records = await kcatFields(topic, ['%k', '%s'], at);
  return records.map(([key, value]) => ({ key, value }));
}

/** The same, as the given fields of kcat's format for each record. */
export async function kcatFields(topic: string, fields: string[], at = brokers) {
  // kcat sees the end only in an empty fetch. With its default wait, a busy partition never gives one.
  const settings = ['-X', 'isolation.level=read_committed', '-X', 'fetch.wait.max.ms=20'];
  const format = ['-f', `${fields.join('\x1f')}\x1e`];
  const text = await pipe('kcat', ['-C', '-b', at.join(), '-t', topic, '-e', '-q', ...settings, ...format]);
  return text
    .split('\x1e')
    .slice(0, -1)
    .map((record) => record.split('\x1f'));
}
