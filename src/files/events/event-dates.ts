import { DateTime } from 'luxon';
import { type DateOrder, provenOrder, readDate } from '../dates.js';
import type { Issue } from '../issues.js';
import { quoted } from '../printable.js';
import { type Container, type Key, valueAt } from '../source.js';

export interface DateOptions {
  /** For dates such as 01/02/2027. Default: what the file's other dates prove. */
  dateOrder?: DateOrder;
  /** For a `time` without an offset. */
  timeZone?: string;
}

const DATED: Key[][] = [['time'], ['data', 'date'], ['data', 'from'], ['data', 'until']];

/** Gives a function that brings an event's dates from the way they were spelt to ISO 8601. */
export function dateMender(
  events: readonly unknown[],
  { dateOrder, timeZone }: DateOptions,
): (event: unknown) => Issue[] {
  const written = events.flatMap((event) =>
    DATED.map((path) => valueAt(event, path)).filter((text) => typeof text === 'string'),
  );
  const order = dateOrder ?? provenOrder(new Set(written));

  const read = (key: Key, text: string): { value: string | number } | { problem: string } => {
    if ((key === 'from' || key === 'until') && /^\d{1,4}([.,]0+)?$/.test(text))
      return { value: parseInt(text) };
    if (key !== 'time' && /^\d{4}-/.test(text) && DateTime.fromISO(text).isValid) return { value: text };
    const date = readDate(text, order);
    if ('problem' in date)
      return { problem: date.problem + (date.ambiguous ? ', or give --date-order to dcrs send' : '') };
    if (key !== 'time') return { value: date.iso };
    if (!timeZone && !/T.*[Z+-]/.test(date.iso)) {
      return {
        problem: `${quoted(text)} has no offset; add one such as Z or +01:00, or give --time-zone to dcrs send`,
      };
    }
    // One spelling for each instant, so that a derived id does not depend on the offset.
    return {
      value: DateTime.fromISO(date.iso, { zone: timeZone }).toUTC().toISO({ suppressMilliseconds: true })!,
    };
  };

  return (event) =>
    DATED.flatMap((path) => {
      const [key, text] = [path.at(-1)!, valueAt(event, path)];
      if (
        typeof text !== 'string' ||
        (key === 'time' && /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/.test(text))
      )
        return [];
      const result = read(key, text);
      if ('problem' in result) return [{ path, message: result.problem }];
      (valueAt(event, path.slice(0, -1)) as Container)[key] = result.value;
      return [];
    });
}
