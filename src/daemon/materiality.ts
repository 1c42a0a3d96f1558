import { isDeepStrictEqual } from 'node:util';
import type { PublishedPlan } from '../explain/schema/published-plan.js';
import { sum } from '../model/lists.js';
import type { Plant } from '../model/plant.js';
import type { Problem } from '../model/problem.js';

const quantitiesOf = ({ parts, products }: Problem): number[] => [
  ...parts.flatMap(({ stock, demand }) => [stock, ...demand]),
  ...products.flatMap(({ stock, arrivals, minAcquire }) => [stock, ...arrivals, ...minAcquire]),
];

const termsOf = ({ parts, products, ...problem }: Problem): unknown => ({
  ...problem,
  parts: parts.map((part) => ({ ...part, stock: null, demand: null })),
  products: products.map((product) => ({ ...product, stock: null, arrivals: null, minAcquire: null })),
});

/** Whether two windows differ by more than one unit, or `share`, of any demand, stock or arrival. */
export function differsMaterially(before: Problem, after: Problem, share: number): boolean {
  if (!isDeepStrictEqual(termsOf(before), termsOf(after))) return true;
  const earlier = quantitiesOf(before);
  return quantitiesOf(after).some(
    (quantity, at) => Math.abs(quantity - earlier[at]) > Math.max(1, share * Math.abs(earlier[at])),
  );
}

/** Whether a plan for the same window deserves a version of its own. */
export function isWorthPublishing(
  plant: Plant,
  standing: PublishedPlan,
  found: PublishedPlan,
  minGain: number,
): boolean {
  const required = new Set(
    plant.parts.flatMap(({ id, shortageCost }) => (shortageCost === undefined ? id : [])),
  );
  const unmet = ({ shortfalls }: PublishedPlan): number =>
    sum(shortfalls.map(({ part, quantity }) => (required.has(part) ? quantity : 0)));
  if (unmet(found) !== unmet(standing)) return unmet(found) < unmet(standing);
  return standing.cost.total - found.cost.total - found.changeCost > minGain * standing.cost.total;
}
