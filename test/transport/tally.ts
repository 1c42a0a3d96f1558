import { vi } from 'vitest';
import type { Entry, Log, Message, Processor, Publish } from '../../src/transport/transport.js';

export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 60_000, interval: 25 });

export function recordingLog() {
  const lines: string[] = [];
  const write = (fields: object, message: string) => {
    lines.push(`${message} ${JSON.stringify(fields)}`);
    if (process.env.TRANSPORT_LOG) console.error(lines.at(-1));
  };
  return { lines, debug: write, info: write, warn: write, error: write } satisfies Log & { lines: string[] };
}

export const entry = (key: string, text: string): Entry => ({
  key,
  message: { source: 'test', receivedAt: 1, value: Buffer.from(text) },
});

export const textsOf = (snapshot: Buffer | undefined): string[] => JSON.parse(snapshot?.toString() ?? '[]');

/**
 * A processor whose state is the list of texts that a key took, so that a loss or a repeat shows.
 * A text that ends in `!` is published with its number. The key `nobody` keeps no state.
 */
export class Tally implements Processor {
  readonly owned = new Map<string, { texts: string[]; publish: Publish }>();
  readonly applied: Message[] = [];
  readonly notified = new Set<string>();

  open(key: string, snapshot: Buffer | null, publish: Publish) {
    const texts = textsOf(snapshot ?? undefined);
    this.owned.set(key, { texts, publish });
    return {
      apply: (message: Message) => {
        const text = message.value?.toString() ?? 'tombstone';
        this.applied.push(message);
        if (key !== 'nobody') texts.push(text);
        if (text.endsWith('!')) void publish([{ topic: 'out', value: `${key} ${texts.length} ${text}` }]);
      },
      snapshot: () => (texts.length > 0 ? Buffer.from(JSON.stringify(texts)) : null),
      close: () => void this.owned.delete(key),
    };
  }

  stored(key: string) {
    this.notified.add(key);
  }

  texts(key: string) {
    return this.owned.get(key)?.texts;
  }
}
