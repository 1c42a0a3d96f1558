// Seeded synthetic plants of the family in test/plants: `npx tsx bench/generate.ts large 7 > large-7.json`.
import { pathToFileURL } from 'node:url';
import { sum, times } from '../src/model/lists.js';
import { type Plant, plantSchema } from '../src/model/plant.js';
import { randomSource } from '../test/support/random.js';

export interface Size {
  parts: number;
  machines: number;
  workers: number;
  cells: number;
  periods: number;
  products: number;
}

export const SIZES = {
  small: { parts: 8, machines: 5, workers: 5, cells: 2, periods: 4, products: 4 },
  medium: { parts: 20, machines: 8, workers: 8, cells: 3, periods: 6, products: 6 },
  large: { parts: 50, machines: 15, workers: 12, cells: 5, periods: 8, products: 12 },
  huge: { parts: 200, machines: 30, workers: 24, cells: 8, periods: 13, products: 40 },
} satisfies Record<string, Size>;

const HOURS = 40;

/**
 * Each part belongs to a family, whose machines open in one cell, and its demand is seasonal with gaps. The
 * opening shop fits the average load, so peaks call for stock, purchases or hires. A greenfield has no shop.
 */
export function generatePlant(size: Size, seed: number, { greenfield = false } = {}): Plant {
  const { int, real, chance, pick, sample } = randomSource(seed);
  const indices = (length: number) => times(length, (index) => index);
  const rounded = (value: number, digits: number) => Number(value.toFixed(digits));
  const keyed = <T>(prefix: string, keys: number[], value: (key: number) => T) =>
    Object.fromEntries(keys.toSorted((a, b) => a - b).map((key) => [`${prefix}${key + 1}`, value(key)]));
  const [allMachines, allWorkers] = [indices(size.machines), indices(size.workers)];
  const machinesOf = (cell: number) => allMachines.filter((m) => (m + 1) % size.cells === cell);
  const operatorOf = (m: number) => m % size.workers;
  const skills = allMachines.map((m) => [...new Set([operatorOf(m), ...sample(allWorkers, 2)])]);

  const load = allMachines.map(() => 0);
  const parts = times(size.parts, (p) => {
    const [level, phase] = [real(50, 300), real(0, 2 * Math.PI)];
    const demand = times(size.periods, (t) =>
      chance(0.2) ? 0 : Math.round(level * (1 + 0.5 * Math.sin(phase + 0.9 * t)) * real(0.8, 1.2)),
    );
    const family = machinesOf((p + 1) % size.cells);
    const route = new Set<number>();
    for (const length = Math.min(int(2, 4), size.machines); route.size < length;) {
      route.add(pick(family.length > 0 && chance(0.8) ? family : allMachines));
    }
    const operations = keyed('M', [...route], (m) => {
      const hours = real(0.03, 0.12);
      load[m] += (hours * 1.05 * sum(demand)) / size.periods / HOURS;
      return keyed('W', skills[m], () => rounded(hours * real(0.8, 1.3), 3));
    });
    return {
      id: `P${p + 1}`,
      demand,
      productionCost: int(3, 8),
      holdingCost: rounded(real(0.5, 2), 1),
      intercellCost: rounded(real(1, 4), 1),
      recoveryRate: int(5, 9) / 10,
      operations,
    };
  });

  const needed = load.map((machines) => Math.max(1, Math.ceil(machines)));
  const fleet = (machines: number[]) => sum(machines.map((m) => needed[m]));
  const crew = (machines: number[], w: number) => fleet(machines.filter((m) => operatorOf(m) === w));
  const sources = parts.map(() => new Set(times(3, () => int(0, size.products - 1))));
  return plantSchema.parse({
    id: `synthetic-${size.parts}-${seed}`,
    horizon: { window: size.periods },
    cells: times(size.cells, (c) => {
      const machines = machinesOf(c);
      const opening = {
        machines: keyed('M', machines, (m) => needed[m]),
        workers: keyed('W', [...new Set(machines.map(operatorOf))], (w) => crew(machines, w)),
      };
      const limits = { minMachines: 1, maxMachines: 2 * fleet(machines) + 3, minWorkers: 1 };
      return { id: `C${c + 1}`, ...limits, ...(!greenfield && opening) };
    }),
    machines: allMachines.map((m) => ({
      id: `M${m + 1}`,
      owned: greenfield ? 0 : needed[m],
      hours: HOURS,
      purchaseCost: 100 * int(15, 60),
      installCost: 10 * int(30, 70),
      removeCost: 10 * int(10, 25),
    })),
    workers: allWorkers.map((w) => ({
      id: `W${w + 1}`,
      available: 2 * crew(allMachines, w) + int(2, 3),
      hours: HOURS,
      salary: 10 * int(80, 120),
      hireCost: 10 * int(40, 90),
      fireCost: 10 * int(20, 60),
    })),
    parts,
    products: times(size.products, (j) => ({
      id: `R${j + 1}`,
      parts: keyed(
        'P',
        indices(size.parts).filter((p) => sources[p].has(j)),
        () => int(1, 6),
      ),
      acquisitionCost: times(size.periods, () => int(20, 35)),
      setupCost: int(200, 900),
      disassemblyCost: int(8, 18),
      holdingCost: int(1, 4),
    })),
  });
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [name = '', seed = '1', variant] = process.argv.slice(2);
  const counts = name.split('x').map(Number);
  const size = Object.hasOwn(SIZES, name)
    ? SIZES[name as keyof typeof SIZES]
    : (Object.fromEntries(Object.keys(SIZES.small).map((key, at) => [key, counts[at]])) as unknown as Size);
  const whole = [...Object.values(size), Number(seed) + 1].every((n) => Number.isInteger(n) && n > 0);
  if (whole && (variant ?? 'greenfield') === 'greenfield') {
    console.log(JSON.stringify(generatePlant(size, Number(seed), { greenfield: variant !== undefined })));
  } else {
    console.error(
      'Usage: generate.ts small|medium|large|huge|PARTSxMACHINESxWORKERSxCELLSxPERIODSxPRODUCTS [SEED] [greenfield]',
    );
    process.exitCode = 2;
  }
}
