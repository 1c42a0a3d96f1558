import { type EventLine, jsonLinesOf } from './events/json-lines.js';
import { parseEventFile } from './load-events.js';
import { decodeText, isWorkbook, readBytes } from './read-text.js';

export type { EventLine };

/** A file's events as a producer would send them. JSON Lines pass unchecked; other formats must be free of faults. */
export async function readEventLines(file: string): Promise<EventLine[]> {
  const bytes = await readBytes(file);
  const lines = isWorkbook(bytes) ? undefined : jsonLinesOf(file, await decodeText(file, bytes));
  return lines ?? (await parseEventFile(file, bytes, {})).events;
}
