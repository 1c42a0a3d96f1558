import { sum, times, zeros } from '../model/lists.js';
import type { Plant } from '../model/plant.js';
import type { HedgeBuffer, Problem } from '../model/problem.js';
import { mean } from './credibility.js';
import type { Estimates, Exposure } from './estimates.js';
import { lossCurve } from './loss-curve.js';
import { type Moments, shortfallOf } from './normal.js';
import { type Supply, suppliesOf } from './supply.js';
import { SIZING } from './tuning.js';

interface Sizing {
  problem: Problem;
  plant: Plant;
  estimates: Estimates;
  exposure: Exposure;
  supplies: Supply[];
  /** By part and period, the units by which the period may leave the stock below its plan. */
  misses: Moments[][];
}

/** The problem with soft targets for the stocks of parts and cores, and for the workers' free hours. */
export function withBuffers(
  problem: Problem,
  plant: Plant,
  estimates: Estimates,
  exposure: Exposure,
): Problem {
  const given = { problem, plant, estimates, exposure, supplies: suppliesOf(problem) };
  const sizing = { ...given, misses: problem.parts.map((_, p) => missesOf(given, p)) };
  const room = roomBuffers(sizing);
  return {
    ...problem,
    parts: problem.parts.map((part, p) => ({ ...part, buffers: partBuffers(sizing, p) })),
    products: problem.products.map((product, j) => ({ ...product, buffers: coreBuffers(sizing, j) })),
    workers: problem.workers.map((worker, w) => ({ ...worker, buffers: room[w] })),
  };
}

function missesOf({ problem, estimates, exposure, supplies }: Omit<Sizing, 'misses'>, p: number): Moments[] {
  const { origins } = supplies[p];
  const { bias, error } = estimates.demand.items[p];
  const lost = yieldLoss(estimates, p, origins.length > 0);
  return problem.parts[p].demand.map((units, t) => {
    const open = exposure.demand[p][t];
    // Where more cores can be acquired, their own stock covers the returns that fail to come.
    let supply = 0;
    let variance = 0;
    for (const { product, units: each } of origins) {
      const { arrivals, maxAcquire, stock } = problem.products[product];
      supply += each * (arrivals[t] + maxAcquire.at(-1)! + stock / problem.periods);
      variance += (each * exposure.arrivals[product][t] * estimates.arrivals.items[product].error) ** 2;
    }
    const starved = shortfallOf(
      Math.max(0, supply - units),
      supply < Infinity && units > 0 ? Math.sqrt(variance) : 0,
    );
    return {
      mean: bias * open + lost.mean * units + starved.mean,
      variance: (error * open) ** 2 + lost.variance * units ** 2 + starved.variance,
    };
  });
}

/** The share of a lot that its yield may fail to give. That depends on how much material its lots have to spare. */
function yieldLoss({ yields }: Estimates, p: number, remanufactured: boolean): Moments {
  if (!remanufactured) return { mean: 0, variance: 0 };
  const { bias, error } = yields.parts[p];
  const real = Math.max(0.01, 1 + bias);
  // Until lots have been seen, every other one is taken to use all its material.
  const losses = [1, 0.5, ...yields.uses[p]].map((use) =>
    shortfallOf(real / Math.min(use, real) - 1, error / Math.min(use, real)),
  );
  const expected = mean(losses.map((loss) => loss.mean));
  return {
    mean: expected,
    variance: mean(losses.map((loss) => loss.variance + (loss.mean - expected) ** 2)),
  };
}

/** What keeping a unit for a period costs. It is never nothing, which would call for endless stock. */
const overageOf = (holdingCost: number, unitCost: number): number =>
  Math.max(holdingCost + SIZING.carrying * unitCost, 0.01);

/** The periods for which a worker type's hours cannot rise. */
const fixedFor = ({ problem, plant }: Sizing, w: number): number =>
  Math.max(plant.horizon.frozen, problem.workers[w].leadTime);

/** A supplier without a lead time makes up a miss whatever the shop can do. */
const hasQuickSupplier = ({ sources }: Supply): boolean =>
  sources.some(
    ({ operations, leadTime, max }) => operations.length === 0 && leadTime === 0 && max.at(-1)! > 0,
  );

const overtimeShare = ({ workers, periods }: Problem, w: number): number =>
  workers[w].overtimeHours[periods - 1] / (workers[w].hours[periods - 1] || Infinity);

/**
 * Base stock: a period's closing stock must cover its own miss, and the earlier ones that there was no way to
 * make up since, because of a lead time or a frozen shop.
 */
function partBuffers(sizing: Sizing, p: number): HedgeBuffer[] {
  const { problem, plant, estimates, supplies, misses } = sizing;
  const { holdingCost, shortageCost, operations } = problem.parts[p];
  const { unitCost, leadTime } = supplies[p];
  const waits = operations.map(({ qualified }) =>
    Math.min(
      ...qualified.map(({ worker }) => (overtimeShare(problem, worker) > 0 ? 0 : fixedFor(sizing, worker))),
    ),
  );
  const frozen = hasQuickSupplier(supplies[p]) ? 0 : Math.max(0, ...waits);
  const serviceLevel = plant.parts[p].uncertainty?.serviceLevel ?? plant.uncertainty?.serviceLevel;
  const shares = times(1 + Math.max(leadTime, frozen), (age) =>
    age <= leadTime ? 1 : SIZING.lingering ** age,
  );
  const periods = accumulated(misses[p], shares).map((miss, t) => {
    const overage = overageOf(holdingCost[t], unitCost);
    const byRatio = shortageCost && serviceLevel === undefined;
    const level = serviceLevel ?? SIZING.serviceLevel;
    const firmness = byRatio
      ? Math.sign(t) * SIZING.firmness.later * Math.min(unitCost, shortageCost[t])
      : SIZING.firmness.promised * unitCost;
    return {
      mean: miss.mean,
      variance: miss.variance,
      overage,
      underage: byRatio ? shortageCost[t] : (overage * level) / (1 - level),
      premium: unitCost * salvageIn(problem, t) + firmness,
    };
  });
  return lossCurve(periods, estimates.demand.shape, SIZING.partSteps);
}

/** Without a value for what is left at its end, no short window would pay to build a buffer. */
const salvageIn = ({ periods }: Problem, t: number): number => (t === periods - 1 ? SIZING.salvage : 0);

/** The plan holds the forecast, so all bias so far adds up. Of earlier noise, `shares` has what remains by age. */
function accumulated(misses: Moments[], shares: number[]): Moments[] {
  let bias = 0;
  return misses.map((miss, t) => ({
    mean: (bias += miss.mean),
    variance: shares.reduce(
      (total, share, age) => (age > t ? total : total + share * misses[t - age].variance),
      0,
    ),
  }));
}

/** Cores against returns that fail to come, and against the demand that may come while more are on order. */
function coreBuffers({ problem, estimates, exposure, supplies, misses }: Sizing, j: number): HedgeBuffer[] {
  const { contains, holdingCost, acquisitionCost, leadTime, maxAcquire } = problem.products[j];
  if (maxAcquire.at(-1) === 0 && leadTime < problem.periods) return [];
  const { bias, error } = estimates.arrivals.items[j];
  const returns = exposure.arrivals[j].map((open) => ({ mean: -bias * open, variance: (error * open) ** 2 }));
  const needs = times(problem.periods, (t) => {
    const shares = contains.map(
      ({ part }) => misses[part][t].variance / (problem.parts[part].demand[t] || 1) ** 2,
    );
    return { mean: 0, variance: estimates.coresUsed[j] ** 2 * mean(shares) };
  });
  const waiting = accumulated(needs, times(1 + leadTime, Math.sign));
  const periods = accumulated(
    returns,
    times(1 + leadTime, () => 1),
  ).map((own, t) => {
    // A missing core idles the hours planned for its parts, and they must be held in stock instead.
    // Where several products give a part, this one gives a share of it, and the others can stand in.
    const worth = contains.map(({ part, count, rate }) => {
      const { demand, holdingCost: holding } = problem.parts[part];
      const { wages, origins } = supplies[part];
      return demand[t] > 0 && rate > 0 ? (count * rate * (wages + holding[t])) / origins.length ** 2 : 0;
    });
    return {
      mean: own.mean,
      variance: own.variance + waiting[t].variance,
      overage: overageOf(holdingCost[t], acquisitionCost[t]),
      underage: SIZING.coreUse * sum(worth),
      premium: acquisitionCost[t] * salvageIn(problem, t),
    };
  });
  return lossCurve(periods, estimates.arrivals.shape, SIZING.productSteps);
}

/**
 * By worker type, the share of hours to keep free for making up earlier misses while the head count is fixed.
 * Overtime and quick suppliers stand in for it. An hour that is lacking costs the delay of the parts it would make.
 */
function roomBuffers(sizing: Sizing): HedgeBuffer[][] {
  const { problem, supplies, misses } = sizing;
  const totals = problem.workers.map(() => ({ load: 0, variance: 0, delay: 0 }));
  for (const [p, { operations, demand, holdingCost }] of problem.parts.entries()) {
    const variance = hasQuickSupplier(supplies[p]) ? 0 : mean(misses[p].map((miss) => miss.variance));
    const delay = overageOf(mean(holdingCost), supplies[p].unitCost) / (supplies[p].hours || Infinity);
    const hoursOf = zeros(problem.workers.length);
    for (const { qualified } of operations)
      for (const { worker, hours } of qualified) hoursOf[worker] += hours / qualified.length;
    for (const [w, hours] of hoursOf.entries()) {
      totals[w].load += hours * mean(demand);
      totals[w].variance += hours ** 2 * variance;
      totals[w].delay += hours * mean(demand) * delay;
    }
  }
  return totals.map(({ load, variance, delay }, w) => {
    // The current period's load is decided now, and needs no room.
    const level = times(problem.periods, (t) => {
      const deviation = Math.sqrt(variance * Math.min(t, fixedFor(sizing, w))) / (load || Infinity);
      const share = SIZING.room * deviation - overtimeShare(problem, w);
      return Math.round(100 * Math.min(SIZING.mostRoom, Math.max(0, share))) / 100;
    });
    return level.some(Boolean) ? [{ level, cost: level.map((share) => share && delay / load) }] : [];
  });
}
