const SMALL_NUMBERS = ['no', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];
const figures = new Intl.NumberFormat('en-GB', { maximumFractionDigits: 2 });
const tinyFigures = new Intl.NumberFormat('en-GB', { maximumSignificantDigits: 2 });

/** 1,234.5. An amount that is not zero never reads as 0. */
export const figure = (value: number): string =>
  (Math.abs(value) < 0.01 ? tinyFigures : figures).format(value);

/** "one", "12", "1.5". */
export const spelt = (value: number): string => SMALL_NUMBERS[value] ?? figure(value);

/** "one hour", "12 hours". */
export const counted = (value: number, noun: string): string =>
  `${spelt(value)} ${noun}${value === 1 ? '' : 's'}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "a, b and c", or "a, b and 7 more" where `total` says that the list was cut. */
export function listed(items: readonly string[], total = items.length): string {
  const all = total > items.length ? [...items, `${figure(total - items.length)} more`] : items;
  return all.length < 2 ? all.join('') : `${all.slice(0, -1).join(', ')} and ${all.at(-1)}`;
}

/** Drops the residue of binary fractions. */
export const roundHours = (hours: number): number => Number(hours.toFixed(6));

/** "period 3", "periods 3 to 5 and 8", from periods in rising order. */
export function periodsNamed(periods: readonly number[]): string {
  const firsts = periods.filter((period, index) => periods[index - 1] !== period - 1);
  const lasts = periods.filter((period, index) => periods[index + 1] !== period + 1);
  const runs = firsts.map((first, run) => (first === lasts[run] ? `${first}` : `${first} to ${lasts[run]}`));
  return `${periods.length === 1 ? 'period' : 'periods'} ${listed(runs)}`;
}
