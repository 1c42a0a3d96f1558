import { gapOf } from '../../src/model/gap.js';
import { PRODUCT, type Run } from './runs.js';

const gap = ({ cost, bound }: Run) => (cost === null ? null : gapOf({ cost: { total: cost }, bound }));

const least = (values: (number | null)[]) => Math.min(...values.map((value) => value ?? Infinity));

function ratio(ours: number | null, theirs: number) {
  if (ours === null || theirs === Infinity) return '–';
  return ours === theirs ? '1.000' : theirs === 0 ? '∞' : (ours / theirs).toFixed(3);
}

function outcome(run: Run | undefined) {
  if (!run) return '';
  if (run.cost === null) return 'no plan';
  const proven = gap(run);
  return `${Math.round(run.cost).toLocaleString('en')} (${proven === null ? 'no bound' : `${(100 * proven).toFixed(1)}%`})`;
}

/** Each solver's audited cost with its own proven gap, and the product's ratios to the best peer, in Markdown. */
export function tableOf(runs: Run[]) {
  const solvers = [...new Map(runs.map(({ solver, limit }) => [solver, limit]))];
  const header = [
    'Plant',
    ...solvers.map(([solver, limit]) => `${solver}, ${Number(limit.toFixed(2))} s`),
    'Cost ÷ best peer',
    'Gap ÷ best peer',
  ];
  const rows = [...new Set(runs.map(({ plant }) => plant))].map((plant) => {
    const ofPlant = runs.filter((run) => run.plant === plant);
    const ours = ofPlant.find(({ solver }) => solver === PRODUCT)!;
    const peers = ofPlant.filter((run) => run !== ours);
    return [
      plant,
      ...solvers.map(([solver]) => outcome(ofPlant.find((run) => run.solver === solver))),
      ratio(ours.cost, least(peers.map(({ cost }) => cost))),
      ratio(gap(ours), least(peers.map(gap))),
    ];
  });
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  const remarks = runs.flatMap(({ solver, plant, remarks }) =>
    remarks.map((remark) => `- ${solver} on ${plant}: ${remark}.`),
  );
  return `${[...lines, '', ...remarks].join('\n').trimEnd()}\n`;
}
