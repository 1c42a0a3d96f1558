/** A number, or a list by period that starts at period 1. */
export type Series = number | readonly number[];

/** A rate's last value holds beyond its end. */
export function rateAt(rate: Series, period: number): number {
  return typeof rate === 'number' ? rate : rate[Math.min(period, rate.length) - 1];
}

/** A quantity is 0 beyond its end. */
export function quantityAt(quantity: Series, period: number): number {
  return typeof quantity === 'number' ? quantity : (quantity[period - 1] ?? 0);
}
