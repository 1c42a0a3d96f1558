import { readText } from './read-text.js';

export interface EventLine {
  line: number;
  /** One event's JSON as written, which may be no valid event, or no JSON at all. */
  text: string;
}

/** The events of a JSON Lines file, unchecked. */
export async function readEventLines(file: string): Promise<EventLine[]> {
  return splitLines(await readText(file));
}

export function splitLines(text: string): EventLine[] {
  return text.split('\n').flatMap((written, index) => {
    const line = written.trim();
    return line === '' || line.startsWith('#') || line.startsWith('//')
      ? []
      : [{ line: index + 1, text: line }];
  });
}
