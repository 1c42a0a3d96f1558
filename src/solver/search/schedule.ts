// How a run of the search changes as its progress goes from 0 to 1. The numbers were fitted on synthetic plants,
// where the cost changes little with any one of them.

/** Points on the schedule, named for what a run that starts there is still free to change. */
export const HEAT = { everything: 0, machines: 0.25, workers: 0.35, routes: 0.7, rounding: 0.88 } as const;

/** What leaving an earlier plan's count costs, in temperatures. The shop then changes only where that pays. */
export const PULL = 4;

/** Penalties are adapted this many times in a run. */
export const EPOCHS = 400;

/** From here on, penalties only rise, and fast, so that the run ends in a valid plan. */
export const CLOSING = 0.9;

const between = (first: number, last: number, progress: number): number => first * (last / first) ** progress;

/** As a share of what a typical lot costs. The last twentieth is a quench. */
export const temperatureAt = (progress: number): number =>
  between(0.15, 0.0035, progress) * Math.min(1, (1 - progress) * 20);

/** The least penalties, as multiples of what an hour or a recovered part is worth. */
export const floorsAt = (progress: number): { machine: number; worker: number; part: number } => ({
  machine: between(0.4, 8, progress),
  worker: between(0.7, 1.6, progress),
  part: between(0.75, 1.8, progress),
});

/** What a penalty is multiplied by in an epoch in which its rule is broken, and in one in which it is kept. */
export const ratesAt = (progress: number): { rise: number; fall: number } =>
  progress > CLOSING ? { rise: 1.4, fall: 1 } : { rise: 1.08, fall: 0.975 };

/** The share of the wage that an idle hour is refunded. */
export const idleRefundAt = (progress: number): number => 0.95 * Math.max(0, 1 - (progress / CLOSING) ** 1.7);

/** The price of unmet demand rises late, so that until then the search can pass through a backlog. */
export const unmetCeilingAt = (progress: number, first: number, last: number): number =>
  between(first, last, progress ** 2);
