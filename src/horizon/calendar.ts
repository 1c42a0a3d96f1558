import { DateTime, Duration } from 'luxon';
import type { Plant } from '../model/plant.js';

type Calendar = NonNullable<Plant['calendar']>;

interface Reckoning {
  origin: DateTime;
  length: Duration;
  /** The period last looked up. Zone arithmetic is slow, and most moments fall where the one before did. */
  last?: { period: number; start: number; end: number };
}

const reckonings = new WeakMap<Calendar, Reckoning>();

function reckoningOf(calendar: Calendar): Reckoning {
  let reckoning = reckonings.get(calendar);
  if (!reckoning) {
    const origin = DateTime.fromISO(calendar.start, { zone: calendar.timeZone });
    reckonings.set(calendar, (reckoning = { origin, length: Duration.fromISO(calendar.period) }));
  }
  return reckoning;
}

/**
 * Counted from the calendar's start and never from the period before, so that months from 31 January
 * return to the 31st. Days and longer units follow the wall clock; hours and shorter ones are elapsed time.
 */
function startOf(calendar: Calendar, period: number): DateTime {
  const { origin, length } = reckoningOf(calendar);
  return origin.plus(length.mapUnits((amount) => amount * (period - 1)));
}

/** In milliseconds since 1970. */
export const periodStart = (calendar: Calendar, period: number): number =>
  startOf(calendar, period).toMillis();

/** The period that holds a moment. Before the calendar's start it is 0 or less. */
export function periodAt(calendar: Calendar, moment: number): number {
  const reckoning = reckoningOf(calendar);
  const { origin, length, last } = reckoning;
  if (last && last.start <= moment && moment < last.end) return last.period;

  const meanLength = length.reconfigure({ conversionAccuracy: 'longterm' }).toMillis();
  let period = Math.floor((moment - origin.toMillis()) / meanLength) + 1;
  let [start, end] = [periodStart(calendar, period), periodStart(calendar, period + 1)];
  while (moment < start) [start, end] = [periodStart(calendar, --period), start];
  while (moment >= end) [start, end] = [end, periodStart(calendar, ++period + 1)];
  reckoning.last = { period, start, end };
  return period;
}

/** When a period begins and when the next does, with the plant's offset. Undefined without a calendar. */
export function datesOf({ calendar }: Plant, period: number): { start: string; end: string } | undefined {
  if (!calendar) return undefined;
  const [start, end] = [period, period + 1].map((p) =>
    startOf(calendar, p).toISO({ suppressMilliseconds: true }),
  );
  return start && end ? { start, end } : undefined;
}

/** The period of an ISO date or date-time, or undefined where it is neither. A bare date is one edge of its day. */
export function periodOfDate(calendar: Calendar, date: string, edge: 'start' | 'end'): number | undefined {
  if (!/^\d{4}-\d\d-\d\d($|[T ]\d)/.test(date)) return undefined;
  const moment = DateTime.fromISO(date.replace(' ', 'T'), { zone: calendar.timeZone });
  if (!moment.isValid) return undefined;
  if (date.length > 10) return periodAt(calendar, moment.toMillis());
  const last = periodAt(calendar, moment.endOf('day').toMillis());
  if (edge === 'end') return last;
  // Where periods turn at 06:00 on Mondays, Monday means the week that begins and not the one that ends.
  const first = periodAt(calendar, moment.toMillis());
  return first < last && periodStart(calendar, first) < moment.toMillis() ? first + 1 : first;
}
