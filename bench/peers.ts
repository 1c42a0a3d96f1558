// The product beside general solvers: `npm run bench -- [--plants a,b] [--peers a,b] [--seconds 60] [--out DIR]`.
// The product gets a thirtieth of the peers' time. With --reuse, only it runs, beside the peers' stored results.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { times } from '../src/model/lists.js';
import { availableThreads } from '../src/solver/threads/cpu-limit.js';
import { plantPath } from '../test/support/plants.js';
import { chartOf } from './peers/chart.js';
import { pythonWithPeers } from './peers/python.js';
import { type Peer, PEERS, PRODUCT, type Run, runPeer, runProduct } from './peers/runs.js';
import { tableOf } from './peers/table.js';

const TIME_RATIO = 30;

const { values: flags } = parseArgs({
  options: {
    plants: { type: 'string', default: 'small-1,small-2,medium-1,medium-4-greenfield,large-1,huge-1' },
    peers: { type: 'string', default: Object.keys(PEERS).join() },
    seconds: { type: 'string', default: '60' },
    out: { type: 'string', default: 'bench/results' },
    reuse: { type: 'boolean' },
  },
});
const resultFile = (ending: string) => join(flags.out, `peers.${ending}`);
const threads = availableThreads();

function noted(run: Run) {
  console.error(`${run.plant}, ${run.solver}: ${run.cost ?? 'no plan'} after ${run.seconds.toFixed(1)} s`);
  return run;
}

/** Peers that can use every core run alone. The others run side by side, one a core. */
async function runPeers(plants: string[], peers: Peer[], limit: number) {
  const python = peers.some((peer) => peer !== 'literal') ? pythonWithPeers() : '';
  const folder = mkdtempSync(join(tmpdir(), 'dcrs-peers-'));
  const runs: Run[] = [];
  try {
    for (const parallel of [true, false]) {
      const queue = plants.flatMap((plant) =>
        peers.filter((peer) => PEERS[peer].parallel === parallel).map((peer) => ({ plant, peer })),
      );
      const drain = async () => {
        for (let next; (next = queue.shift());)
          runs.push(noted(await runPeer(next.plant, next.peer, { limit, threads, python, folder })));
      };
      await Promise.all(times(parallel ? 1 : threads, drain));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return runs;
}

function chosen(): [plants: string[], peers: Peer[], limit: number] {
  const [plants, peers, limit] = [flags.plants.split(','), flags.peers.split(','), Number(flags.seconds)];
  const faults = [
    ...plants
      .filter((plant) => !existsSync(plantPath(plant)))
      .map((plant) => `"${plant}" is not in test/plants or config/plants`),
    ...peers
      .filter((peer) => !Object.hasOwn(PEERS, peer))
      .map((peer) => `"${peer}" is not one of ${Object.keys(PEERS).join(', ')}`),
    ...(limit > 0 ? [] : ['--seconds must be a number above 0']),
  ];
  if (faults.length > 0) {
    console.error(faults.join('\n'));
    process.exit(2);
  }
  return [plants, peers as Peer[], limit];
}

const stored = (): Run[] =>
  JSON.parse(readFileSync(resultFile('json'), 'utf8')).runs.filter(({ solver }: Run) => solver !== PRODUCT);
const peerRuns = flags.reuse ? stored() : await runPeers(...chosen());
const ours: Run[] = [];
for (const [plant, limit] of new Map(peerRuns.map(({ plant, limit }) => [plant, limit])))
  ours.push(noted(await runProduct(plant, limit / TIME_RATIO)));

const runs = [...ours, ...peerRuns];
const machine = { cpu: cpus()[0]?.model, threads, node: process.version };
const short = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(3)) : value);
mkdirSync(flags.out, { recursive: true });
writeFileSync(resultFile('json'), `${JSON.stringify({ formatVersion: 1, machine, runs }, short)}\n`);
writeFileSync(resultFile('md'), tableOf(runs));
writeFileSync(resultFile('svg'), chartOf(runs));
console.log(tableOf(runs));
